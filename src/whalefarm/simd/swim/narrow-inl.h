// Whales in so few dimensions that a vector of them stays in registers.
#if defined(WHALEFARM_SIMD_SWIM_NARROW_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WHALEFARM_SIMD_SWIM_NARROW_INL_H
#undef WHALEFARM_SIMD_SWIM_NARROW_INL_H
#else
#define WHALEFARM_SIMD_SWIM_NARROW_INL_H
#endif

#include "whalefarm/simd/swim/stroke.h"
#include "whalefarm/simd/swim/swim-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whalefarm::HWY_NAMESPACE {

// One whale to a lane: its D coordinates, and then its value.
template <std::size_t D>
struct Whales {
  HWY_INLINE Vector& operator[](std::size_t d) { return fields[d]; }
  HWY_INLINE Vector operator[](std::size_t d) const { return fields[d]; }
  HWY_INLINE Vector value() const { return fields[D]; }

  HWY_INLINE Vector squared_distance(const Whales& others, Vector sum = splat(0)) const {
    for (std::size_t d = 0; d < D; ++d) {
      const Vector difference = fields[d] - others[d];
      sum = MulAdd(difference, difference, sum);
    }
    return sum;
  }

  // Coordinate d of the trials goes to trials + d * kLanes.
  HWY_INLINE void approach(const Whales& guides, Vector squared, const TurnRandom& random,
                           const simd::SwimRule& rule, double* HWY_RESTRICT trials) const {
    const double* const lower = rule.bounds.lower.data();
    const double* const upper = rule.bounds.upper.data();
    const Vector reach = reach_at(rule.intensity, rule.attenuation, squared);
    for (std::size_t d = 0; d < D; ++d) {
      const Vector step = reach * random.uniform(d) * (guides[d] - fields[d]);
      store(clip(fields[d] + step, lower[d], upper[d]), trials + d * kLanes);
    }
  }

  Vector fields[(D + kWidth) / kWidth * kWidth];  // Whole squares, to transpose.
};

// The nearest with a lower value among the whales that each lane has considered.
struct Nearest {
  template <std::size_t D>
  HWY_INLINE void consider(const Whales<D>& own, const Whales<D>& others, MemberVector name) {
    const Mask lower = own.value() > others.value();
    if constexpr (kWidth == kLanes) {  // AVX-512 masks an operation for free.
      const Vector least = IfThenElse(lower, Min(own.squared_distance(others), squared), squared);
      member = pick(least < squared, name, member);
      squared = least;
    } else {
      const Vector distance = own.squared_distance(others, IfThenZeroElse(lower, splat(kFar)));
      member = pick(distance < squared, name, member);
      squared = Min(distance, squared);
    }
  }

  // For a whale that comes out of order, and so may win a tie.
  template <std::size_t D>
  HWY_INLINE void consider_late(const Whales<D>& own, const Whales<D>& others, MemberVector name) {
    const Vector distance = own.squared_distance(others);
    const Mask tied = And(distance == squared, And(RebindMask(Doubles(), name < member),  //
                                                   distance < splat(kFar)));
    const Mask wins = And(own.value() > others.value(), Or(distance < squared, tied));
    member = pick(wins, name, member);
    squared = IfThenElse(wins, distance, squared);
  }

  MemberVector member;
  Vector squared;
};

// make<D>() for this dimension, or null if it is too high. Narrower vectors than these would gain
// too little to repay the code.
template <class Pointer, std::size_t D = 1, class Make>
Pointer in_dimension(std::size_t dimension, const Make& make) {
  if constexpr (D == kLanes || kWidth < 4) {
    return nullptr;
  } else {
    if (dimension == D) return make.template operator()<D>();
    return in_dimension<Pointer, D + 1>(dimension, make);
  }
}

}  // namespace whalefarm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
