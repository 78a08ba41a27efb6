#pragma once

#include <span>

#include "whalefarm/algorithms/parts/pod_convoy.h"
#include "whalefarm/experiment/run/run.h"

// Several runs of one cell that advance at once, one to a vector lane. Each keeps its own record,
// checkpoint and bits.
namespace whalefarm {

inline constexpr std::size_t kFullConvoy = kLanes;
inline constexpr std::size_t kLeastConvoy = PodConvoy::kLeastRuns;

// How many of the `waiting` runs go next, if they can form convoys.
constexpr std::size_t convoy_size(std::size_t waiting) {
  return waiting < kLeastConvoy ? 1 : std::min(waiting, kFullConvoy);
}

// The time of so many runs on one worker, from that of a run `alone` and that of a `convoy`.
constexpr double seconds_in_convoys(std::size_t runs, double alone, double convoy) {
  const std::size_t full = runs / kFullConvoy;
  const std::size_t rest = runs % kFullConvoy;
  const double one_by_one = static_cast<double>(rest) * alone;
  return static_cast<double>(full) * convoy +
         (rest < kLeastConvoy ? one_by_one : std::min(convoy, one_by_one));
}

// As far as can be told without making the problem, which must also allow lookahead.
bool forms_convoys(const Cell& cell);

// Advances runs that have not ended for about `seconds` in all. Several must be of a cell that
// forms convoys, on one problem object. They share the time in their records.
void advance_together(std::span<AnyRun* const> runs, double seconds);

}  // namespace whalefarm
