// Whales in many dimensions, and the search among them for a guide. Each means is tried only where
// the cheaper ones leave a doubt: the last answer, the sketch, rough sums, and exact sums.
#if defined(WHALEFARM_SIMD_SWIM_GUIDE_FINDER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WHALEFARM_SIMD_SWIM_GUIDE_FINDER_INL_H
#undef WHALEFARM_SIMD_SWIM_GUIDE_FINDER_INL_H
#else
#define WHALEFARM_SIMD_SWIM_GUIDE_FINDER_INL_H
#endif

#include <algorithm>
#include <array>

#include "whalefarm/simd/swim/sketch-inl.h"

#if HWY_TARGET != HWY_SCALAR

HWY_BEFORE_NAMESPACE();
namespace whalefarm::HWY_NAMESPACE {

struct Guide {
  std::size_t whale = 0;
  double squared = kFar;  // The distance to it, to within rounding.
  double below = 0;       // It is the nearest of the whales below this value.
};

class GuideFinder {
 public:
  GuideFinder(std::size_t dimension, std::size_t size)
      : size_(size),
        rounding_(dimension),
        positions_(dimension, size),
        values_(size),
        sketch_(dimension, size + 1),
        squares_(size),
        close_calls_(size),
        memories_(size) {}

  const double* position(std::size_t whale) const { return positions_[whale]; }
  double value(std::size_t whale) const { return values_[whale]; }

  void place(std::size_t whale, std::span<const double> x, double value) {
    std::ranges::copy(x, positions_[whale]);
    values_[whale] = value;
    sketch_.set(whale, positions_[whale], value);
    movers_[moves_++ % kRecent] = whale;
  }

  // Some whale must have a lower value than this one, or than `value`.
  Guide guide_of(std::size_t whale) {
    Memory& memory = memories_[whale];
    if (!still_holds(memory, whale)) memory.guide = search(whale, position(whale), value(whale));
    memory.moves = moves_;
    return memory.guide;
  }
  Guide guide_of(const double* x, double value) {
    sketch_.set(size_, x, kFar);
    return search(size_, x, value);
  }

  // Whether y is sure to be farther from x than its guide is.
  HWY_INLINE bool is_beyond(const Guide& guide, const double* x, const double* y) const {
    return rough_squared_distance(x, y, positions_.length()) >
           guide.squared + 2 * rounding_.at(guide.squared);
  }

 private:
  // After more moves than this, a new search is cheaper than a look at each.
  static constexpr std::size_t kRecent = 32;

  struct Memory {
    Guide guide;
    std::uint64_t moves = 0;  // How many there had been, of any whale, when it last held.
  };

  bool still_holds(const Memory& memory, std::size_t whale) const {
    if (moves_ - memory.moves > kRecent) return false;
    std::size_t rivals[kRecent];
    std::size_t count = 0;
    bool moved = false;
    for (std::uint64_t move = memory.moves; move != moves_; ++move) {
      const std::size_t mover = movers_[move % kRecent];
      moved |= mover == whale || mover == memory.guide.whale;
      rivals[count] = mover;
      count += values_[mover] < values_[whale] ? 1 : 0;
    }
    if (moved) return false;
    for (std::size_t k = 0; k < count; ++k) {
      if (!is_beyond(memory.guide, position(whale), position(rivals[k]))) return false;
    }
    return true;
  }

  // For the point x, which is in the sketch at `place`.
  Guide search(std::size_t place, const double* x, double value) {
    const std::span<const std::size_t> shortlist = sketch_.shortlist(place, value);
    Guide guide{.below = value};
    for (std::size_t k = 0; k < shortlist.size(); ++k) {
      squares_[k] = rough_squared_distance(x, position(shortlist[k]), positions_.length());
      guide.squared = std::min(squares_[k], guide.squared);
    }
    const double limit = guide.squared + rounding_.at(guide.squared);
    std::size_t close = 0;
    for (std::size_t k = 0; k < shortlist.size(); ++k) {
      close_calls_[close] = shortlist[k];
      close += squares_[k] <= limit ? 1 : 0;
    }
    guide.whale = close == 1 ? close_calls_[0] : exactly_nearest(x, {close_calls_.data(), close});
    surplus_ += shortlist.size() - 1;
    sharpen_near(guide.whale);
    return guide;
  }

  std::size_t exactly_nearest(const double* x, std::span<const std::size_t> whales) const {
    std::size_t nearest = 0;
    double least = kFar;
    for (std::size_t first = 0; first < whales.size(); first += kWidth) {
      const auto whale = [&](std::size_t k) {
        return whales[std::min(first + k, whales.size() - 1)];
      };
      const double* rows[kWidth];
      for (std::size_t k = 0; k < kWidth; ++k) rows[k] = position(whale(k));
      const Vector squared = exact_squared_distances(x, rows, positions_.length());
      const Vector lowest = MinOfLanes(Doubles(), squared);
      if (GetLane(lowest) >= least) continue;
      least = GetLane(lowest);
      nearest = whale(std::countr_zero(lane_bits(squared == lowest)));
    }
    return nearest;
  }

  // Long shortlists mean that whales crowd far from the sketch's centre. It moves there once they
  // have cost several times what that does.
  void sharpen_near(std::size_t whale) {
    constexpr std::size_t kSurplusPerWhale = 32;
    if (surplus_ < kSurplusPerWhale * size_) return;
    surplus_ = 0;
    sketch_.centre_on(position(whale));
    for (std::size_t i = 0; i < size_; ++i) sketch_.set(i, position(i), value(i));
  }

  std::size_t size_;
  Rounding rounding_;
  PointRows positions_;
  std::vector<double> values_;
  Sketch sketch_;            // Of the whales, and of one point more.
  std::size_t surplus_ = 0;  // Whales that were shortlisted in vain.
  std::vector<double> squares_;
  std::vector<std::size_t> close_calls_;
  std::vector<Memory> memories_;
  std::array<std::size_t, kRecent> movers_{};
  std::uint64_t moves_ = 0;
};

}  // namespace whalefarm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
#endif
