#include "whalefarm/algorithms/parts/pod_convoy.h"

#include <algorithm>

namespace whalefarm {
namespace {

Pod& pod_of(const PodConvoy::Run& run) { return dynamic_cast<PodSearch&>(*run.search).pod(); }

}  // namespace

bool PodConvoy::suits(Algorithm& search) {
  auto* const swimming = dynamic_cast<PodSearch*>(&search);
  return swimming != nullptr && simd::Convoy::suits(swimming->pod().rule(), swimming->pod().size_);
}

bool PodConvoy::pays(std::span<const Run> runs) {
  // A turn of the convoy takes as long as about this many of a pod alone.
  constexpr double kLeastBusyLanes = 4.5;
  const auto is_ready = [](const Run& run) {
    return suits(*run.search) && pod_of(run).is_full() && run.evaluator->allows_lookahead();
  };
  if (runs.empty() || runs.size() > kLanes || !std::ranges::all_of(runs, is_ready)) return false;
  std::size_t guided = 0;
  for (const Run& run : runs) guided += pod_of(run).guided_;
  return static_cast<double>(guided) > kLeastBusyLanes * static_cast<double>(pod_of(runs[0]).size_);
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
  // Pods sit out part of a new convoy's first pass, so fewer turns might advance none of them.
  constexpr std::uint64_t kMoreThanAPass = 1000;
  for (std::uint64_t left = pods_[0]->size_ + kMoreThanAPass; left > 0;) {
    std::uint64_t turns = left;
    for (std::size_t lane = 0; lane < runs_.size(); ++lane) {
      turns = std::min(turns, turns_wanted(lane));
    }
    if (turns == 0) break;
    whales_.swim(turns);
    left -= turns;
  }
  return std::ranges::none_of(runs_, [](const Run& run) { return run.evaluator->exhausted(); });
}

// A pod in a convoy answers swim() by noting how far it should go. All else its search does itself.
std::uint64_t PodConvoy::turns_wanted(std::size_t lane) {
  const std::uint64_t& end = pods_[lane]->berth_.end;
  Evaluator& evaluator = *runs_[lane].evaluator;
  const std::uint64_t turn = whales_.turn(lane);
  if (turn >= end) update_pod(lane);
  while (turn >= end && !evaluator.exhausted()) runs_[lane].search->step(evaluator);
  return evaluator.exhausted() ? 0 : std::min(end - turn, evaluator.remaining());
}

void PodConvoy::update_pod(std::size_t lane) {
  Pod& pod = *pods_[lane];
  pod.turn_ = whales_.turn(lane);
  for (std::size_t i = 0; i < pod.size_; ++i) pod.last_moved_[i] = whales_.last_moved(lane, i);
}

}  // namespace whalefarm
