#include "whalefarm/farm/estimate.h"

#include <algorithm>

#include "whalefarm/experiment/cell.h"
#include "whalefarm/experiment/run/convoy.h"
#include "whalefarm/farm/cost.h"
#include "whalefarm/farm/progress.h"

namespace whalefarm {
namespace {

constexpr double kMostSeconds = 20;
constexpr double kFirstTrialSeconds = 0.02;

class Estimator {
 public:
  explicit Estimator(const std::vector<const Cell*>& cells) {
    for (const Cell* cell : cells) trials_.push_back({{cell, guess_seconds(*cell)}});
    std::ranges::stable_sort(trials_, std::greater{}, &Trial::seconds);
  }

  // If there are too many cells to try, the cheapest are guessed on the scale that the rest showed.
  void try_each() {
    double timed = 0;
    double guessed = 0;
    for (Trial& trial : trials_) {
      const double guess = trial.seconds;
      if (clock_.seconds() < kMostSeconds && calibrate(trial, kFirstTrialSeconds)) {
        timed += trial.seconds;
        guessed += guess;
      } else if (guessed > 0) {
        trial.seconds *= timed / guessed;
      }
    }
  }

  // Many searches change pace as they converge, so the cells that decide the total get ever longer
  // trials, within a small share of the job's own time.
  void try_the_dearest_again() {
    constexpr double kShareOfJob = 0.1;
    constexpr double kGrowth = 3;
    double total = 0;
    for (const Trial& trial : trials_) total += trial.total();
    const double deadline = std::min(kMostSeconds, kShareOfJob * total);
    for (;;) {
      const double left = deadline - clock_.seconds();
      const auto worth = [&](const Trial& trial) {
        const bool can_improve = trial.length > 0 && trial.length < trial.seconds;
        return can_improve && kGrowth * trial.length < left ? trial.total() / trial.length : 0;
      };
      Trial& trial = *std::ranges::max_element(trials_, {}, worth);
      if (worth(trial) == 0) return;
      calibrate(trial, kGrowth * trial.length);
    }
  }

  std::vector<Cost> costs() const {
    std::vector<Cost> costs(trials_.begin(), trials_.end());
    std::ranges::stable_sort(costs, std::greater{}, &Cost::seconds);
    return costs;
  }

 private:
  struct Trial : Cost {
    double length = 0;  // In seconds, or 0 if there was none or it failed.
  };

  bool calibrate(Trial& trial, double length) {
    bar_.update(clock_.seconds() / kMostSeconds, "calibrating");
    const std::optional<double> measured = calibrate_seconds(*trial.cell, length);
    if (!measured) bar_.note(fmt::format("warning: a trial of {} failed", describe(*trial.cell)));
    trial.seconds = measured.value_or(trial.seconds);
    trial.length = measured ? length : 0;
    if (measured && trial.cell->planned_runs >= kLeastConvoy && forms_convoys(*trial.cell)) {
      trial.convoy_seconds = calibrate_seconds(*trial.cell, length, kFullConvoy);
    }
    return measured.has_value();
  }

  std::vector<Trial> trials_;
  Stopwatch clock_;
  ProgressBar bar_;
};

}  // namespace

double Cost::total() const {
  return convoy_seconds ? seconds_in_convoys(cell->planned_runs, seconds, *convoy_seconds)
                        : seconds * cell->planned_runs;
}

std::vector<Cost> estimate_costs(const std::vector<const Cell*>& cells) {
  Estimator estimator(cells);
  estimator.try_each();
  estimator.try_the_dearest_again();
  return estimator.costs();
}

}  // namespace whalefarm
