#include "whalefarm/simd/choice.h"

#include <bit>
#include <limits>

#include "whalefarm/simd/config.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "whalefarm/simd/choice.cc"
#include <hwy/foreach_target.h>

#include "whalefarm/simd/block-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whalefarm::HWY_NAMESPACE {
namespace {

using simd::Keyed;
using simd::Rule;

constexpr double kNever = std::numeric_limits<double>::infinity();

// The choosers in one vector's worth of lanes.
template <Rule kRule>
class Choosers {
 public:
  HWY_INLINE Choosers(Keyed choosers, std::size_t lane)
      : key_(load(choosers.keys + lane)),
        x_(choosers.points.row(0) + lane),
        stride_(choosers.points.stride()),
        dimension_(choosers.points.dimension()) {}

  // What each lane would pay for Count members from `first` on. Their sums run side by side.
  template <std::size_t Count>
  HWY_INLINE void costs(Keyed members, std::size_t first, Vector* cost) const {
    const double* y = members.points.row(0) + first;
    const std::size_t stride = members.points.stride();
    Vector x = load(x_);
    for (std::size_t k = 0; k < Count; ++k) cost[k] = (x - splat(y[k])) * (x - splat(y[k]));
    for (std::size_t d = 1; d < dimension_; ++d) {
      x = load(x_ + d * stride_);
      y += stride;
#pragma GCC unroll 10
      for (std::size_t k = 0; k < Count; ++k) {
        const Vector difference = x - splat(y[k]);
        cost[k] = MulAdd(difference, difference, cost[k]);
      }
    }
#pragma GCC unroll 10
    for (std::size_t k = 0; k < Count; ++k) cost[k] = price(cost[k], members.keys[first + k]);
  }

  template <std::size_t Count>
  HWY_INLINE void consider(Keyed members, std::size_t first, Vector& least,
                           MemberVector& chosen) const {
    Vector cost[Count];
    costs<Count>(members, first, cost);
    MemberVector place = splat_member(0);
    Vector low = cost[0];
#pragma GCC unroll 10
    for (std::size_t k = 1; k < Count; ++k) {
      place = pick(cost[k] < low, splat_member(static_cast<simd::Member>(k)), place);
      low = Min(cost[k], low);
    }
    chosen = pick(low < least, place + splat_member(static_cast<simd::Member>(first)), chosen);
    least = Min(low, least);
  }

 private:
  HWY_INLINE Vector price(Vector squared, double member_key) const {
    const Vector key = splat(member_key);
    if constexpr (kRule == Rule::kNearestLower) {
      return IfThenElse(key < key_, squared, splat(kNever));
    } else if constexpr (kRule == Rule::kNearestAlike) {
      return IfThenElse(key == key_, squared, splat(kNever));
    } else if constexpr (kRule == Rule::kSteepest) {
      // The slope's square, with its sign, orders alike and needs no root. Two infinite keys tie.
      const Vector rise = IfThenZeroElse(key == key_, key - key_);
      return IfThenElse(squared > splat(0), rise / squared * Abs(rise), splat(kNever));
    } else {
      return squared;
    }
  }

  Vector key_;
  const double* x_;
  std::size_t stride_;
  std::size_t dimension_;
};

template <Rule kRule>
void choose_by(const simd::Turns& turns, Keyed block, Keyed population, simd::Choice& choice) {
  const std::size_t size = population.points.size();
  for (std::size_t lane = 0; lane < kLanes; lane += kWidth) {
    const Choosers<kRule> choosers(block, lane);
    Vector least = splat(kNever);
    MemberVector chosen = load(&turns.member[lane]);
    std::size_t i = lane < turns.count ? 0 : size;
    for (; i + 10 <= size; i += 10) choosers.template consider<10>(population, i, least, chosen);
    for (; i < size; ++i) choosers.template consider<1>(population, i, least, chosen);
    store(least, &choice.cost[lane]);
    store(chosen, &choice.member[lane]);
  }
}

template <Rule kRule>
std::size_t unaffected_by(const simd::Turns& turns, Keyed block, const simd::Choice& choice,
                          const simd::Changes& changes) {
  simd::LaneSet affected = 1U << turns.count;
  for (std::size_t lane = 0; lane < turns.count; lane += kWidth) {
    Vector cost[kLanes - 1];
    Choosers<kRule>(block, lane).template costs<kLanes - 1>(changes.to, 0, cost);
#pragma GCC unroll 7
    for (std::size_t earlier = 0; earlier < kLanes - 1; ++earlier) {
      const MemberVector changed = splat_member(changes.member[earlier]);
      const Mask touched = Or(Or(same(changed, load(&choice.member[lane])),  //
                                 same(changed, load(&turns.member[lane]))),
                              cost[earlier] <= load(&choice.cost[lane]));
      const simd::LaneSet later = (0U - (changes.lanes >> earlier & 1)) << (earlier + 1);
      affected |= (lane_bits(touched) << lane) & later;
    }
  }
  return std::countr_zero(affected);
}

void choose(Rule rule, const simd::Turns& turns, Keyed block, Keyed population,
            simd::Choice& choice) {
  constexpr std::array kByRule = {choose_by<Rule::kNearest>, choose_by<Rule::kNearestLower>,
                                  choose_by<Rule::kNearestAlike>, choose_by<Rule::kSteepest>};
  kByRule[static_cast<std::size_t>(rule)](turns, block, population, choice);
}

std::size_t unaffected(Rule rule, const simd::Turns& turns, Keyed block, const simd::Choice& choice,
                       const simd::Changes& changes) {
  constexpr std::array kByRule = {unaffected_by<Rule::kNearest>, unaffected_by<Rule::kNearestLower>,
                                  unaffected_by<Rule::kNearestAlike>,
                                  unaffected_by<Rule::kSteepest>};
  return kByRule[static_cast<std::size_t>(rule)](turns, block, choice, changes);
}

}  // namespace
}  // namespace whalefarm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whalefarm {

HWY_EXPORT(choose);
HWY_EXPORT(unaffected);

void simd::choose(Rule rule, const Turns& turns, Keyed choosers, Keyed population, Choice& choice) {
  HWY_DYNAMIC_DISPATCH(choose)(rule, turns, choosers, population, choice);
}

std::size_t simd::unaffected(Rule rule, const Turns& turns, Keyed choosers, const Choice& choice,
                             const Changes& changes) {
  return HWY_DYNAMIC_DISPATCH(unaffected)(rule, turns, choosers, choice, changes);
}

}  // namespace whalefarm
#endif
