#include "whalefarm/farm/cost.h"

#include <algorithm>
#include <ctime>
#include <functional>

#include "whalefarm/core/text.h"
#include "whalefarm/experiment/cell.h"
#include "whalefarm/experiment/run/convoy.h"
#include "whalefarm/experiment/run/guarded_run.h"
#include "whalefarm/problems/registry.h"
#include "whalefarm/problems/user/external.h"

namespace whalefarm {
namespace {

// Processor time is immune to other load, but misses what other processes spend.
double now(const Cell& cell) {
  timespec time{};
  const bool elsewhere = calls_user_code(cell) || !cell.plugin.empty();
  clock_gettime(elsewhere ? CLOCK_MONOTONIC : CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

// The first runs of a cell, which go on together.
class Trial {
 public:
  Trial(const Cell& cell, std::unique_ptr<Problem>& problem, std::uint32_t count) : cell_(cell) {
    for (std::uint32_t number = 1; number <= count; ++number) {
      going_.push_back(runs_.emplace_back(start_run(cell, number, problem)).get());
    }
  }

  bool ended() const { return going_.empty(); }
  bool failed() const {
    return std::ranges::any_of(runs_, [](const auto& run) { return run->record().failed; });
  }
  double evaluations() const {
    double sum = 0;
    for (const auto& run : runs_) sum += static_cast<double>(run->evaluations());
    return sum;
  }

  void advance(double seconds) {
    advance_together(going_, seconds);
    std::erase_if(going_, std::mem_fn(&AnyRun::ended));
  }

  // Goes on for `seconds` and at least one evaluation, and returns the time that it took.
  double go_on_for(double seconds) {
    constexpr double kLongestSlice = 0.02;
    const double start = now(cell_);
    const double before = evaluations();
    while (!ended()) {
      advance(std::min(kLongestSlice, seconds / 8));
      if (now(cell_) - start >= (evaluations() > before ? seconds : 10 * seconds)) break;
    }
    return now(cell_) - start;
  }

 private:
  const Cell& cell_;
  std::vector<std::unique_ptr<AnyRun>> runs_;
  std::vector<AnyRun*> going_;
};

}  // namespace

bool calls_user_code(const Cell& cell) {
  return has_external_algorithm(cell) || (cell.spec.user && is_external(*cell.spec.user));
}

double guess_seconds(const Cell& cell) {
  constexpr double kPerRun = 1e-4;
  constexpr double kUsualPopulation = 50;
  const auto option = cell.options.find("population");
  const double population = option == cell.options.end()
                                ? kUsualPopulation
                                : parse_number(option->second).value_or(kUsualPopulation);
  const auto dimension = static_cast<double>(cell.problem.dimension());
  const double nanoseconds =
      (calls_user_code(cell) ? 1e5 : 50) + 10 * dimension + 0.1 * population * dimension;
  return kPerRun + 1e-9 * nanoseconds * static_cast<double>(cell.problem.evaluations);
}

std::optional<double> calibrate_seconds(const Cell& cell, double seconds, std::uint32_t runs) try {
  std::unique_ptr<Problem> problem = make_problem(cell.spec);
  const double start = now(cell);
  Trial trial(cell, problem, runs);
  // An interpreter may take far longer to start than the trial lasts.
  constexpr double kLongestStart = 30;
  while (has_external_algorithm(cell) && !trial.ended() && trial.evaluations() == 0 &&
         now(cell) - start < kLongestStart) {
    trial.advance(0);
  }
  // The beginning is not typical: the trace is dense there, and the population is being set up.
  trial.go_on_for(seconds / 3);
  const double before = trial.evaluations();
  const double measured = trial.go_on_for(2 * seconds / 3);
  const double spent = now(cell) - start;
  if (trial.ended()) return trial.failed() ? std::nullopt : std::optional(spent);
  if (trial.evaluations() == before) return std::nullopt;
  const double left = static_cast<double>(cell.problem.evaluations) * runs - trial.evaluations();
  return spent + left * measured / (trial.evaluations() - before);
} catch (const std::exception&) {
  return std::nullopt;
}

}  // namespace whalefarm
