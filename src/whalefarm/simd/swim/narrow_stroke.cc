// For a few dimensions, where a block's time goes in waiting for one stage after another. A whale
// and its value fill one cache line, and the stages hand on their results in registers.
#include "whalefarm/simd/config.h"
#include "whalefarm/simd/swim/stroke.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "whalefarm/simd/swim/narrow_stroke.cc"
#include <hwy/foreach_target.h>

#include "whalefarm/simd/swim/narrow-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whalefarm::HWY_NAMESPACE {
namespace {

using simd::Keyed;
using simd::LaneSet;
using simd::Lineup;
using simd::Member;

// The same whale in every lane, whose coordinate d is x[d * stride].
template <std::size_t D>
HWY_INLINE Whales<D> repeated(const double* x, std::size_t stride, double value) {
  Whales<D> whales;
  for (std::size_t d = 0; d <= D; ++d) whales[d] = splat(d < D ? x[d * stride] : value);
  return whales;
}

template <std::size_t D>
class NarrowStroke final : public simd::Stroke {
 public:
  NarrowStroke(const simd::SwimRule& rule, std::size_t size)
      : rule_(rule), origin_(Random::origin(rule.seed)), size_(size), lines_((size + 1) * kLanes) {}

  std::unique_ptr<Stroke> clone() const override { return std::make_unique<NarrowStroke>(*this); }
  Point position(std::size_t whale) const override {
    return {&lines_[whale * kLanes], &lines_[whale * kLanes + D]};
  }
  void place(std::size_t whale, const Point& x, double value) override {
    *std::ranges::copy(x, &lines_[whale * kLanes]).out = value;
  }

  void propose(const Lineup& lineup, Points& trials) override {
    trials.resize(lineup.count);
    for (std::size_t lane = 0; lane < lineup.count; lane += kWidth) {
      const Whales<D> own = fetch(lineup.whales + lane);
      for (std::size_t d = 0; d <= D; ++d) swimmers_[lane / kWidth][d] = own[d];
      const TurnRandom random(splat_word(origin_ + lineup.start) +
                              LoadU(Words(), lineup.delays + lane));
      Nearest guide{load(lineup.whales + lane), splat(kFar)};
      const double* line = lines_.data();
#pragma GCC unroll 2
      for (std::size_t whale = 0; whale < size_; ++whale, line += kLanes) {
        guide.consider(own, repeated<D>(line, 1, line[D]),
                       splat_member(static_cast<Member>(whale)));
      }
      store(guide.squared, &guides_.cost[lane]);
      store(guide.member, &guides_.member[lane]);
      own.approach(fetch(&guides_.member[lane]), guide.squared, random, rule_,
                   trials.row(0) + lane);
    }
  }

  simd::Outcome judge(const Lineup& lineup, Keyed trials, double lowest) override {
    LaneSet movers = rule_.always_accept ? simd::first_lanes(kLanes) : 0;
    LaneSet at_lowest = 0;
    for (std::size_t lane = 0; lane < kLanes; lane += kWidth) {
      const Vector value = load(trials.keys + lane);
      movers |= lane_bits(value < swimmers_[lane / kWidth].value()) << lane;
      at_lowest |= lane_bits(value <= splat(lowest)) << lane;
    }
    LaneSet affected = 1U << lineup.count;
#pragma GCC unroll 4
    for (std::size_t lane = 0; lane < kLanes; lane += kWidth) {
      const WordVector felt = And(influences(lineup, trials, lane), splat_word(movers));
      affected |= lane_bits(RebindMask(Doubles(), felt != splat_word(0))) << lane;
    }
    const auto outcome = simd::Outcome::of(std::countr_zero(affected), movers, at_lowest);
    keep(lineup, trials, outcome.movers);
    return outcome;
  }

 private:
  HWY_INLINE Whales<D> fetch(const Member* members) const {
    Whales<D> whales;
    for (std::size_t d = 0; d <= D; d += kWidth) {
      for (std::size_t k = 0; k < kWidth; ++k)
        whales[d + k] = load(&lines_[members[k] * kLanes + d]);
      transpose(&whales[d]);
    }
    return whales;
  }

  // For each lane, the earlier ones whose move could change its turn, as bits.
  HWY_INLINE WordVector influences(const Lineup& lineup, Keyed trials, std::size_t lane) const {
    const Whales<D>& own = swimmers_[lane / kWidth];
    WordVector bits = splat_word(0);
#pragma GCC unroll 7
    for (std::size_t earlier = 0; earlier + 1 < lane + kWidth; ++earlier) {
      const MemberVector mover = splat_member(lineup.whales[earlier]);
      const auto trial = repeated<D>(trials.points.row(0) + earlier, kLanes, trials.keys[earlier]);
      const Mask attracts = And(own.value() > trial.value(),
                                own.squared_distance(trial) <= load(&guides_.cost[lane]));
      const Mask read = Or(same(mover, load(&guides_.member[lane])),  //
                           same(mover, load(lineup.whales + lane)));
      bits = IfThenElse(RebindMask(Words(), Or(attracts, read)), bits + splat_word(1U << earlier),
                        bits);
    }
    static constexpr std::uint64_t kEarlier[kLanes] = {0, 1, 3, 7, 15, 31, 63, 127};
    return And(bits, LoadU(Words(), kEarlier + lane));
  }

  // Which whales move is a toss-up, so the other trials go to a spare line and nothing branches.
  HWY_INLINE void keep(const Lineup& lineup, Keyed trials, LaneSet movers) {
    double* const lines = lines_.data();
    const double* const from = trials.points.row(0);
    const std::size_t spare = size_;
#pragma GCC unroll 4
    for (std::size_t lane = 0; lane < kLanes; lane += kWidth) {
      Whales<D> moved;
      for (std::size_t d = 0; d < std::size(moved.fields); ++d) {
        moved[d] = load(d < D ? from + d * kLanes + lane : trials.keys + lane);
      }
      for (std::size_t d = 0; d <= D; d += kWidth) transpose(&moved[d]);
#pragma GCC unroll 8
      for (std::size_t k = 0; k < kWidth; ++k) {
        const std::size_t moves = 0 - std::size_t{movers >> (lane + k) & 1};
        const std::size_t whale = spare ^ ((spare ^ lineup.whales[lane + k]) & moves);
        for (std::size_t d = 0; d <= D; d += kWidth)
          store(moved[d + k], lines + whale * kLanes + d);
      }
    }
  }

  Whales<D> swimmers_[kLanes / kWidth]{};
  simd::Choice guides_{};
  simd::SwimRule rule_;
  std::uint64_t origin_;
  std::size_t size_;
  AlignedVector<double> lines_;
};

std::unique_ptr<simd::Stroke> make_narrow(const simd::SwimRule& rule, std::size_t whales) {
  return in_dimension<std::unique_ptr<simd::Stroke>>(rule.bounds.dimension(), [&]<std::size_t D>() {
    return std::make_unique<NarrowStroke<D>>(rule, whales);
  });
}

}  // namespace
}  // namespace whalefarm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whalefarm {

HWY_EXPORT(make_narrow);

std::unique_ptr<simd::Stroke> simd::make_narrow_stroke(const SwimRule& rule, std::size_t whales) {
  return HWY_DYNAMIC_DISPATCH(make_narrow)(rule, whales);
}

}  // namespace whalefarm
#endif
