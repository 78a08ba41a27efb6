#include "whalefarm/algorithms/parts/pod_convoy.h"

#include <algorithm>
#include <utility>

namespace whalefarm {
namespace {

Pod& pod_of(const PodConvoy::Run& run) { return dynamic_cast<PodSearch&>(*run.search).pod(); }

}  // namespace

bool PodConvoy::suits(Algorithm& search) {
  auto* const swimming = dynamic_cast<PodSearch*>(&search);
  return swimming != nullptr && simd::Convoy::suits(swimming->pod().rule(), swimming->pod().size_);
}

bool PodConvoy::pays(std::span<const Run> runs) {
  const auto is_ready = [](const Run& run) {
    return suits(*run.search) && pod_of(run).is_full() && run.evaluator->allows_lookahead();
  };
  if (runs.empty() || runs.size() > kLanes || !std::ranges::all_of(runs, is_ready)) return false;
  // A pod with a single guided whale would swim in every other turn only.
  const auto is_busy = [](const Run& run) { return pod_of(run).guided_ > 1; };
  return std::cmp_greater_equal(std::ranges::count_if(runs, is_busy), kLeastRuns);
}

PodConvoy::PodConvoy(std::span<const Run> runs)
    : runs_(runs.begin(), runs.end()), whales_(pod_of(runs[0]).rule(), pod_of(runs[0]).size_) {
  for (const Run& run : runs) {
    Pod& pod = pod_of(run);
    whales_.add_pod(pod.search_.seed, pod.turn_, *run.evaluator);
    pod.move_to({&whales_, pods_.size()});
    pods_.push_back(&pod);
  }
}

PodConvoy::~PodConvoy() {
  for (std::size_t lane = 0; lane < pods_.size(); ++lane) {
    update_pod(lane);
    pods_[lane]->move_to({});
  }
}

bool PodConvoy::step() {
  constexpr std::uint64_t kTurnsPerStep = 1000;
  for (std::uint64_t left = kTurnsPerStep; left > 0;) {
    std::uint64_t turns = left;
    for (std::size_t lane = 0; lane < runs_.size(); ++lane) {
      turns = std::min(turns, turns_wanted(lane));
    }
    if (turns == 0) break;
    left -= whales_.swim(turns);
  }
  return std::ranges::none_of(runs_, [](const Run& run) { return run.evaluator->exhausted(); });
}

// A pod in a convoy answers swim() by noting how far it should go. All else its search does itself.
std::uint64_t PodConvoy::turns_wanted(std::size_t lane) {
  const std::uint64_t& end = pods_[lane]->berth_.end;
  Evaluator& evaluator = *runs_[lane].evaluator;
  while (!evaluator.exhausted() && !whales_.aim(lane, end)) {
    update_pod(lane);
    runs_[lane].search->step(evaluator);
  }
  return evaluator.remaining();
}

void PodConvoy::update_pod(std::size_t lane) {
  Pod& pod = *pods_[lane];
  if (pod.turn_ == whales_.turn(lane)) return;
  pod.turn_ = whales_.turn(lane);
  for (std::size_t i = 0; i < pod.size_; ++i) pod.last_moved_[i] = whales_.last_moved(lane, i);
}

}  // namespace whalefarm
