// The arithmetic that every kernel for a whale's move shares, so that all give the same bits.
#if defined(WHALEFARM_SIMD_SWIM_SWIM_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WHALEFARM_SIMD_SWIM_SWIM_INL_H
#undef WHALEFARM_SIMD_SWIM_SWIM_INL_H
#else
#define WHALEFARM_SIMD_SWIM_SWIM_INL_H
#endif

#include <limits>

#include "whalefarm/simd/block-inl.h"
#include "whalefarm/simd/math-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whalefarm::HWY_NAMESPACE {

inline constexpr double kFar = std::numeric_limits<double>::infinity();

// The same, to the sign of zero, as Bounds::clip().
HWY_INLINE Vector clip(Vector x, Vector lower, Vector upper) { return Min(upper, Max(lower, x)); }
HWY_INLINE Vector clip(Vector x, double lower, double upper) {
  return clip(x, splat(lower), splat(upper));
}

HWY_INLINE Vector reach_at(double intensity, double attenuation, Vector squared_distance) {
  if (attenuation == 0) return splat(intensity);
  return splat(intensity) * exp(splat(-attenuation) * Sqrt(squared_distance));
}

// Of the square that kWidth vectors form.
template <class V>
HWY_INLINE void transpose(V* rows) {
  const hn::DFromV<V> tag;
  if constexpr (kWidth == 4) {
    const V even[] = {InterleaveLower(tag, rows[0], rows[1]),
                      InterleaveLower(tag, rows[2], rows[3])};
    const V odd[] = {InterleaveUpper(tag, rows[0], rows[1]),
                     InterleaveUpper(tag, rows[2], rows[3])};
    rows[0] = ConcatLowerLower(tag, even[1], even[0]);
    rows[1] = ConcatLowerLower(tag, odd[1], odd[0]);
    rows[2] = ConcatUpperUpper(tag, even[1], even[0]);
    rows[3] = ConcatUpperUpper(tag, odd[1], odd[0]);
  } else if constexpr (kWidth > 1) {
#pragma GCC unroll 3
    for (std::size_t round = 1; round < kWidth; round *= 2) {
      V dealt[kWidth];
      for (std::size_t k = 0; k < kWidth / 2; ++k) {
        dealt[k] = ConcatEven(tag, rows[2 * k + 1], rows[2 * k]);
        dealt[k + kWidth / 2] = ConcatOdd(tag, rows[2 * k + 1], rows[2 * k]);
      }
      for (std::size_t k = 0; k < kWidth; ++k) rows[k] = dealt[k];
    }
  }
}

}  // namespace whalefarm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
