// For many dimensions. Turns are proposed one by one, with coordinates in the lanes, so a block
// that ends early wastes little.
#include <algorithm>

#include "whalefarm/simd/config.h"
#include "whalefarm/simd/swim/stroke.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "whalefarm/simd/swim/wide_stroke.cc"
#include <hwy/foreach_target.h>

#include "whalefarm/simd/swim/guide_finder-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whalefarm::HWY_NAMESPACE {
namespace {

#if HWY_TARGET != HWY_SCALAR

using simd::Keyed;
using simd::LaneSet;
using simd::Lineup;

// The lanes in which it is this whale's turn.
HWY_INLINE LaneSet lanes_of(std::size_t whale, const Lineup& lineup) {
  const MemberVector sought = splat_member(static_cast<simd::Member>(whale));
  LaneSet lanes = 0;
  for (std::size_t lane = 0; lane < kLanes; lane += kWidth) {
    lanes |= lane_bits(same(load(lineup.whales + lane), sought)) << lane;
  }
  return lanes;
}

class WideStroke final : public simd::Stroke {
 public:
  WideStroke(const simd::SwimRule& rule, std::size_t size)
      : rule_(rule),
        dimension_(rule.bounds.dimension()),
        box_(dimension_, 2),
        whales_(dimension_, size),
        just_moved_(size),
        trials_(dimension_, kLanes) {
    std::ranges::copy(rule.bounds.lower, box_[0]);
    std::ranges::copy(rule.bounds.upper, box_[1]);
  }

  std::unique_ptr<Stroke> clone() const override { return std::make_unique<WideStroke>(*this); }
  Point position(std::size_t whale) const override {
    return {whales_.position(whale), whales_.position(whale) + dimension_};
  }
  void place(std::size_t whale, const Point& x, double value) override {
    whales_.place(whale, x, value);
    just_moved_[whale] = 1;
  }

  // Late in a run one whale may have every turn. If it has just moved, each of its turns is
  // proposed as if the one before had moved it too.
  void propose(const Lineup& lineup, Points& trials) override {
    constexpr std::size_t kMostMovesInARow = 4;
    LaneSet likely_movers = 0;
    chained_ = 0;
    std::size_t lane = 0;
    for (; lane < lineup.count; ++lane) {
      const std::size_t whale = lineup.whales[lane];
      if (lane < lineup.period || just_moved_[whale] == 0) {
        guides_[lane] = whales_.guide_of(whale);
      } else {
        if (lane >= kMostMovesInARow * lineup.period) break;
        chained_ |= 1U << lane;
        guides_[lane] = whales_.guide_of(start_of(lineup, lane), whales_.value(whale));
      }
      if ((lanes_of(guides_[lane].whale, lineup) & likely_movers) != 0) break;
      likely_movers |= LaneSet{just_moved_[whale]} << lane;
      move(lineup, lane);
    }
    trials.resize(lane);
    hand_over(trials);
  }

  simd::Outcome judge(const Lineup& lineup, Keyed trials, double lowest) override {
    simd::Outcome outcome{0, 0};
    while (outcome.count < trials.points.size()) {
      const std::size_t lane = outcome.count;
      const std::size_t whale = lineup.whales[lane];
      const LaneSet own_moves = lanes_of(whale, lineup) & outcome.movers;
      const double value =
          own_moves == 0 ? whales_.value(whale) : trials.keys[std::bit_width(own_moves) - 1];
      if (!stands(lineup, value, trials.keys, outcome)) break;
      ++outcome.count;
      just_moved_[whale] = rule_.always_accept || trials.keys[lane] < value ? 1 : 0;
      outcome.movers |= LaneSet{just_moved_[whale]} << lane;
      if (trials.keys[lane] <= lowest) break;
    }
    for (LaneSet rest = outcome.movers; rest != 0; rest &= rest - 1) {
      const std::size_t lane = std::countr_zero(rest);
      const std::size_t whale = lineup.whales[lane];
      const bool moves_again = (lanes_of(whale, lineup) & rest) != 1U << lane;
      if (!moves_again) whales_.place(whale, {trials_[lane], trials_.length()}, trials.keys[lane]);
    }
    return outcome;
  }

 private:
  const double* start_of(const Lineup& lineup, std::size_t lane) const {
    return simd::has_lane(chained_, lane) ? trials_[lane - lineup.period]
                                          : whales_.position(lineup.whales[lane]);
  }

  Vector reach(const double* from, const double* toward) const {
    if (rule_.attenuation == 0) return splat(rule_.intensity);
    Vector squared = splat(0);
    for (std::size_t d = 0; d < dimension_; ++d) {
      squared = MulAdd(splat(from[d] - toward[d]), splat(from[d] - toward[d]), squared);
    }
    return reach_at(rule_.intensity, rule_.attenuation, squared);
  }

  void move(const Lineup& lineup, std::size_t lane) {
    const double* const from = start_of(lineup, lane);
    const double* const toward = whales_.position(guides_[lane].whale);
    const double* const lower = box_[0];
    const double* const upper = box_[1];
    double* const trial = trials_[lane];
    const Vector longest = reach(from, toward);
    WordVector state = splat_word(Random(rule_.seed, lineup.turn(lane)).state(0)) +
                       BitCast(Words(), indices_from(0)) * splat_word(Random::kGamma);
    for (std::size_t d = 0, length = trials_.length(); d < length; d += kWidth) {
      const Vector x = load(from + d);
      const Vector step = longest * TurnRandom::uniform_of(state) * (load(toward + d) - x);
      store(clip(x + step, load(lower + d), load(upper + d)), trial + d);
      state += splat_word(kWidth * Random::kGamma);
    }
  }

  void hand_over(Points& trials) const {
    double* const to = trials.row(0);
    const std::size_t dimension = dimension_;
    const std::size_t length = trials_.length();
    for (std::size_t lane = 0; lane < trials.size(); lane += kWidth) {
      const double* const from = trials_[lane];
      for (std::size_t d = 0; d < dimension; d += kWidth) {
        Vector square[kWidth];
        for (std::size_t k = 0; k < kWidth; ++k) square[k] = load(from + k * length + d);
        transpose(square);
#pragma GCC unroll 8
        for (std::size_t k = 0; k < kWidth; ++k) {
          if (d + k < dimension) store(square[k], to + (d + k) * kLanes + lane);
        }
      }
    }
  }

  // Whether the next turn would have been proposed the same after those that stand `so_far`, which
  // have left its whale with `value`.
  bool stands(const Lineup& lineup, double value, const double* trial_values,
              simd::Outcome so_far) const {
    const std::size_t lane = so_far.count;
    const Guide& guide = guides_[lane];
    if (lane >= lineup.period &&
        simd::has_lane(chained_, lane) != simd::has_lane(so_far.movers, lane - lineup.period)) {
      return false;
    }
    if (value > guide.below || whales_.value(guide.whale) >= value) return false;
    if ((lanes_of(guide.whale, lineup) & so_far.movers) != 0) return false;

    LaneSet lower = 0;
    for (std::size_t k = 0; k < kLanes; k += kWidth) {
      lower |= lane_bits(load(trial_values + k) < splat(value)) << k;
    }
    const double* const from = start_of(lineup, lane);
    for (LaneSet rivals = so_far.movers & lower; rivals != 0; rivals &= rivals - 1) {
      if (!whales_.is_beyond(guide, from, trials_[std::countr_zero(rivals)])) return false;
    }
    return true;
  }

  simd::SwimRule rule_;
  std::size_t dimension_;
  PointRows box_;  // Its lower and upper corner.
  GuideFinder whales_;
  std::vector<std::uint8_t> just_moved_;  // In its last turn.
  PointRows trials_;
  Guide guides_[kLanes];
  LaneSet chained_ = 0;  // The turns that start from an earlier trial.
};

std::unique_ptr<simd::Stroke> make_wide(const simd::SwimRule& rule, std::size_t whales) {
  // If every turn moves its whale, the sketch's upkeep outweighs what it saves with AVX-512.
  if (rule.always_accept && kWidth == kLanes) return nullptr;
  return std::make_unique<WideStroke>(rule, whales);
}

#else

std::unique_ptr<simd::Stroke> make_wide(const simd::SwimRule& /*rule*/, std::size_t /*whales*/) {
  return nullptr;
}

#endif

}  // namespace
}  // namespace whalefarm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whalefarm {

HWY_EXPORT(make_wide);

std::unique_ptr<simd::Stroke> simd::make_wide_stroke(const SwimRule& rule, std::size_t whales) {
  // The sketch's squares must not overflow.
  constexpr double kFarthest = 1e100;
  const auto is_near = [](double x) { return std::abs(x) < kFarthest; };
  if (!std::ranges::all_of(rule.bounds.lower, is_near)) return nullptr;
  if (!std::ranges::all_of(rule.bounds.upper, is_near)) return nullptr;
  return HWY_DYNAMIC_DISPATCH(make_wide)(rule, whales);
}

}  // namespace whalefarm
#endif
