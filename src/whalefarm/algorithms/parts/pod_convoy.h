#pragma once

#include <span>
#include <vector>

#include "whalefarm/algorithms/parts/pod.h"
#include "whalefarm/simd/swim/convoy.h"

namespace whalefarm {

// A search that never ends early, and whose steps leave all swimming to one pod.
class PodSearch : public Algorithm {
 public:
  virtual Pod& pod() = 0;
};

// Advances up to kLanes separate runs at once, one to a vector lane. Each gets the bits that it
// would get alone. While the convoy exists, they may be asked for their solutions but for nothing
// else.
class PodConvoy {
 public:
  struct Run {
    Algorithm* search;
    Evaluator* evaluator;
  };

  // A convoy takes as long with empty lanes, so fewer runs than this are faster one after another.
  static constexpr std::size_t kLeastRuns = 6;

  // Whether such searches can ever form a convoy.
  static bool suits(Algorithm& search);
  // Whether these, of one problem and with the same options, would now be faster in one.
  static bool pays(std::span<const Run> runs);

  // Of runs for which it pays.
  explicit PodConvoy(std::span<const Run> runs);
  PodConvoy(const PodConvoy&) = delete;
  PodConvoy& operator=(const PodConvoy&) = delete;
  ~PodConvoy();

  // A short step, which advances every run. Returns false once a run has used its budget.
  bool step();

 private:
  std::uint64_t turns_wanted(std::size_t lane);
  void update_pod(std::size_t lane);

  std::vector<Run> runs_;
  std::vector<Pod*> pods_;
  simd::Convoy whales_;
};

}  // namespace whalefarm
