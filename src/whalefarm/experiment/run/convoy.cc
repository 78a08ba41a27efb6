#include "whalefarm/experiment/run/convoy.h"

#include "whalefarm/experiment/cell.h"
#include "whalefarm/experiment/duration.h"

namespace whalefarm {
namespace {

void swim(std::span<const PodConvoy::Run> searches, double seconds) {
  const Stopwatch clock;
  PodConvoy convoy(searches);
  while (convoy.step() && clock.seconds() < seconds) {
  }
}

}  // namespace

bool forms_convoys(const Cell& cell) {
  // The master asks, and should not set up every other algorithm only to hear no.
  if (cell.algorithm != "wsa-ic") return false;
  if (cell.spec.user || !cell.plugin.empty() || has_external_algorithm(cell)) return false;
  const Search search{cell.problem.bounds, cell.problem.evaluations};
  return PodConvoy::suits(*algorithm_of(cell).make(options_of(cell), search));
}

void advance_together(std::span<AnyRun* const> runs, double seconds) {
  const auto count = static_cast<double>(runs.size());
  std::vector<PodConvoy::Run> searches;
  if (runs.size() > 1) {
    for (AnyRun* run : runs) {
      Run& own = dynamic_cast<Run&>(*run);
      searches.push_back({&own.algorithm(), &own.evaluator()});
    }
  }
  if (!PodConvoy::pays(searches)) {
    // New runs can form a convoy once they have drawn their whales.
    constexpr double kSecondsToDraw = 3e-5;
    const bool are_new = runs.size() > 1 && runs.front()->evaluations() == 0;
    const double each = are_new ? std::min(kSecondsToDraw, seconds / count) : seconds / count;
    for (AnyRun* run : runs) run->advance(each);
    return;
  }
  const Stopwatch clock;
  std::exception_ptr error;
  try {
    swim(searches, seconds);
  } catch (...) {
    error = std::current_exception();
  }
  const double share = clock.seconds() / count;
  for (AnyRun* run : runs) dynamic_cast<Run&>(*run).catch_up(share, error);
}

}  // namespace whalefarm
