#pragma once

#include <limits>
#include <memory>
#include <vector>

#include "whalefarm/algorithms/parts/population.h"

namespace whalefarm {
namespace simd {
class Convoy;
class Stroke;
struct Lineup;
struct Outcome;
struct SwimRule;
}  // namespace simd

// The options "intensity" and "population", which every whale algorithm has.
std::vector<OptionSpec> pod_options();

// Whales that take turns in order, each swimming toward its guide: the nearest whale with a
// strictly lower value. Whale i has the turns p + i, 2p + i, and so on. A turn of a whale with no
// guide costs nothing.
class Pod {
 public:
  enum class Accept { kBetter, kAlways };

  Pod(const Options& options, double attenuation, Accept accept, const Search& search);

  // As they are now: swimming does not keep the answer up to date.
  const Population& whales() const;
  // The next turn to be taken.
  std::uint64_t turn() const { return turn_; }
  // The turn in which each whale last moved or was drawn.
  const std::vector<std::uint64_t>& last_moved() const { return last_moved_; }
  // False if all the whales have the same value.
  bool anyone_guided() const { return guided_ > 0; }

  // One step toward a full pod. Returns false, having done nothing, once it is full.
  bool fill(Evaluator& evaluator);
  // Takes some of the turns before turn `end`.
  void swim(Evaluator& evaluator, std::uint64_t end = std::numeric_limits<std::uint64_t>::max());
  // Draws the whale whose turn has just been taken anew, and returns what it was.
  Solution redraw(Evaluator& evaluator);

  void serialize(Archive& archive);

 private:
  friend class PodConvoy;

  // Copied with the pod.
  struct OwnStroke {
    OwnStroke();
    OwnStroke(const OwnStroke& other);
    OwnStroke& operator=(const OwnStroke& other);
    ~OwnStroke();
    simd::Stroke* operator->() const { return held.get(); }

    std::unique_ptr<simd::Stroke> held;
  };

  // The pod's place while it is in a convoy, which then has the whales and takes the turns.
  struct Berth {
    simd::Convoy* convoy = nullptr;
    std::size_t lane = 0;
    std::uint64_t end = 0;  // The search wants the turns before this one taken.
  };

  bool is_full() const { return whales_.size() == size_; }
  simd::SwimRule rule() const;
  void move_to(Berth berth);
  void launch();
  void place(std::size_t i, const Solution& whale);
  Solution whale(std::size_t i) const;
  void line_up();
  bool swim_block(Evaluator& evaluator, std::uint64_t end);
  void settle(const simd::Lineup& lineup, simd::Outcome outcome, std::uint64_t used);

  Search search_;
  std::size_t size_;
  double intensity_;
  double attenuation_;
  Accept accept_;

  // Once the pod is full, the stroke has the positions, and `whales_` is a copy made on demand.
  mutable Population whales_;
  OwnStroke stroke_;
  Berth berth_;
  std::vector<double> values_;
  std::vector<std::uint64_t> found_at_;
  std::vector<std::uint64_t> last_moved_;
  std::uint64_t turn_;

  // The rest follows from the state above. Only the whales above the lowest value have a guide, so
  // only their turns are queued: one pass of them, and then a block's worth more.
  double lowest_ = kWorstValue;
  std::vector<simd::Member> queue_;
  std::vector<std::uint64_t> delays_;  // From pass_start_ to each queued turn.
  std::size_t guided_ = 0;
  std::size_t next_ = 0;
  std::uint64_t pass_start_ = 0;

  Points trials_;
  simd::Lanes<double> trial_values_{};
};

}  // namespace whalefarm
