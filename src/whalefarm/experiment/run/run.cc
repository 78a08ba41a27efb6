#include "whalefarm/experiment/run/run.h"

#include <unistd.h>

#include <array>
#include <limits>
#include <set>

#include "whalefarm/core/objective_fault.h"
#include "whalefarm/core/portable_math.h"
#include "whalefarm/core/version.h"
#include "whalefarm/experiment/cell.h"
#include "whalefarm/experiment/duration.h"
#include "whalefarm/experiment/scoring/scoring.h"
#include "whalefarm/problems/model/model.h"
#include "whalefarm/simd/target.h"

namespace whalefarm {
namespace {

std::unique_ptr<Algorithm> make_search(const Cell& cell, RunKey key, const Problem& problem) {
  const Search search{problem.search_bounds(), cell.problem.evaluations, seed_of(key)};
  if (has_external_algorithm(cell)) return external_algorithm_of(cell, search);
  return algorithm_of(cell).make(options_of(cell), search);
}

// Any one step that waits for users' code may be slow, however quick the last ones were.
std::size_t most_steps_per_look(const Cell& cell, const Problem& problem) {
  return problem.allows_lookahead() && !has_external_algorithm(cell) ? 128 : 1;
}

}  // namespace

std::vector<std::uint64_t> trace_marks(std::uint64_t budget) {
  constexpr std::uint64_t kPerAxis = 100;
  // Scoring costs far more than a cheap evaluation, and closer marks would show little.
  constexpr std::uint64_t kGrain = 20;
  std::set<std::uint64_t> marks = {budget};
  const double span = portable::log(std::max(1.0, static_cast<double>(budget) / kGrain));
  for (std::uint64_t i = 0; i < kPerAxis; ++i) {
    const double grains = portable::exp(span * static_cast<double>(i) / kPerAxis);
    marks.insert(std::min(budget, static_cast<std::uint64_t>(grains) * kGrain));
    marks.insert(budget * i / kPerAxis / kGrain * kGrain);
  }
  marks.erase(0);
  return {marks.begin(), marks.end()};
}

std::string host_name() {
  std::array<char, 256> name{};
  return gethostname(name.data(), name.size() - 1) == 0 ? name.data() : "unknown";
}

RunRecord blank_record(RunKey key) {
  constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();
  static const std::string host = host_name();
  RunRecord record;
  record.cell = key.cell;
  record.run = key.run;
  record.score = {kMissing, kMissing, 0};
  record.host = host;
  record.instruction_set = simd::current_target();
  record.arithmetic = simd::arithmetic();
  record.program_version = version();
  return record;
}

Run::Run(const Cell& cell, std::uint32_t number, const Problem& problem,
         std::string_view checkpoint)
    : problem_(problem),
      algorithm_(make_search(cell, {cell.id, number}, problem)),
      evaluator_(problem, cell.problem.evaluations),
      record_(blank_record({cell.id, number})),
      most_steps_per_look_(most_steps_per_look(cell, problem)) {
  if (!checkpoint.empty()) {
    Archive archive(checkpoint);
    serialize(archive);
    if (!archive.fully_read()) throw IoError("saved data is longer than expected");
    record_.evaluations = evaluator_.used();
    record_.non_finite = evaluator_.non_finite();
  }
  if (const auto* modelled = dynamic_cast<const ModelProblem*>(&problem))
    modelled->resume_after(evaluator_);
  evaluator_.watch(trace_marks(evaluator_.budget()), [this](std::uint64_t mark) { trace(mark); });
}

template <class Action>
void Run::attempt(const Action& action) {
  const Stopwatch clock;
  try {
    try {
      action();
    } catch (const ObjectiveFault&) {
      record_.solutions = solutions();
      throw;
    }
  } catch (const std::exception& error) {
    fail(*error.what() != 0 ? error.what() : "an exception with no message");
  } catch (...) {
    fail("an exception of an unknown type");
  }
  record_.evaluations = evaluator_.used();
  record_.non_finite = evaluator_.non_finite();
  record_.seconds += clock.seconds();
}

void Run::advance(double seconds) {
  attempt([&] { step_for(seconds); });
}

void Run::catch_up(double seconds, const std::exception_ptr& error) {
  add_seconds(seconds);
  attempt([&] {
    if (error) std::rethrow_exception(error);
    if (evaluator_.exhausted()) finish();
  });
}

Checkpoint Run::checkpoint() {
  Archive archive;
  serialize(archive);
  return {record_.key(), evaluator_.used(), archive.release()};
}

// A step may take as little as 100 ns, so the clock is read less often while steps are quick.
void Run::step_for(double seconds) {
  constexpr double kQuick = 2e-4;
  const Stopwatch clock;
  for (double elapsed = 0; !ended();) {
    if (!take_steps(steps_per_look_)) finish();
    const double before = std::exchange(elapsed, clock.seconds());
    steps_per_look_ =
        elapsed - before < kQuick ? std::min(2 * steps_per_look_, most_steps_per_look_) : 1;
    if (elapsed >= seconds) break;
  }
}

void Run::serialize(Archive& archive) {
  const std::string here = fmt::format("version {} ({})", version(), record_.arithmetic);
  std::string writer = here;
  archive(writer);
  if (writer != here) throw IoError("it is from {}, and this is {}", writer, here);
  archive(evaluator_, record_.trace, record_.seconds, *algorithm_);
}

bool Run::take_steps(std::size_t count) {
  for (; count > 0; --count) {
    if (!algorithm_->step(evaluator_) || evaluator_.exhausted()) return false;
  }
  return true;
}

std::vector<StoredSolution> Run::solutions() const {
  const std::vector<Solution> found = algorithm_->solutions();
  const std::size_t dimension = problem_.search_bounds().dimension();
  for (const Solution& solution : found) {
    if (solution.x.size() == dimension || !std::isfinite(solution.value)) continue;
    throw Error("the algorithm gave a solution with {} coordinates in place of {}",
                solution.x.size(), dimension);
  }
  return to_stored(problem_, found);
}

void Run::trace(std::uint64_t mark) {
  const ProblemInfo& info = problem_.info();
  record_.trace.push_back({mark, score(info, solutions(), info.accuracy)});
}

void Run::finish() {
  const ProblemInfo& info = problem_.info();
  record_.solutions = solutions();
  record_.score = score(info, record_.solutions, info.accuracy);
  // A search that stops early keeps its answer for the rest of the budget.
  for (const std::uint64_t mark : trace_marks(evaluator_.budget())) {
    if (mark >= evaluator_.used()) record_.trace.push_back({mark, record_.score});
  }
  record_.ending = evaluator_.exhausted() ? "budget" : "finished early";
}

void Run::fail(std::string_view cause) {
  record_.failed = true;
  record_.ending = cause;
  std::erase_if(record_.trace,
                [&](const TracePoint& point) { return point.evaluations > evaluator_.used(); });
}

RunRecord run_task(const Cell& cell, std::uint32_t number, const Problem& problem,
                   const std::function<void(std::uint64_t)>& progress) {
  Run run(cell, number, problem);
  while (!run.ended()) {
    run.advance(0.1);
    if (progress) progress(run.evaluations());
  }
  return run.record();
}

}  // namespace whalefarm
