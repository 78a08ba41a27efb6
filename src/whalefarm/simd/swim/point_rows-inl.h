// Points stored one after another, so that the lanes of a vector are coordinates.
#if defined(WHALEFARM_SIMD_SWIM_POINT_ROWS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WHALEFARM_SIMD_SWIM_POINT_ROWS_INL_H
#undef WHALEFARM_SIMD_SWIM_POINT_ROWS_INL_H
#else
#define WHALEFARM_SIMD_SWIM_POINT_ROWS_INL_H
#endif

#include "whalefarm/simd/swim/swim-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whalefarm::HWY_NAMESPACE {

// Zeros pad each row to `length`, which is whole vectors.
class PointRows {
 public:
  PointRows(std::size_t dimension, std::size_t count)
      : length_(padded(dimension)), numbers_(length_ * count) {}

  std::size_t length() const { return length_; }
  double* operator[](std::size_t i) { return &numbers_[i * length_]; }
  const double* operator[](std::size_t i) const { return &numbers_[i * length_]; }

 private:
  std::size_t length_;
  AlignedVector<double> numbers_;
};

// Two squared distances that differ by more than this have the same order however they are summed.
class Rounding {
 public:
  // Far above any sum of squares that underflow may have changed.
  static constexpr double kTiny = 1e-280;

  explicit Rounding(std::size_t dimension)
      : share_(static_cast<double>(dimension + 16) * 0x1p-50) {}

  double share() const { return share_; }
  double at(double squared) const { return share_ * squared + 4 * kTiny; }

 private:
  double share_;
};

// Summed in whichever order is fastest.
HWY_INLINE double rough_squared_distance(const double* x, const double* y, std::size_t length) {
  Vector sum = splat(0);
  Vector other = splat(0);
  std::size_t d = 0;
  for (; d + 2 * kWidth <= length; d += 2 * kWidth) {
    const Vector first = load(x + d) - load(y + d);
    const Vector second = load(x + d + kWidth) - load(y + d + kWidth);
    sum = MulAdd(first, first, sum);
    other = MulAdd(second, second, other);
  }
  if (d < length) other += square(load(x + d) - load(y + d));
  return GetLane(SumOfLanes(Doubles(), sum + other));
}

// From x to each of kWidth rows, summed in order of coordinate as choose() does.
HWY_INLINE Vector exact_squared_distances(const double* x, const double* const* rows,
                                          std::size_t length) {
  Vector sums = splat(0);
  for (std::size_t d = 0; d < length; d += kWidth) {
    Vector differences[kWidth];
    for (std::size_t k = 0; k < kWidth; ++k) differences[k] = load(x + d) - load(rows[k] + d);
    transpose(differences);
    for (const Vector difference : differences) sums = MulAdd(difference, difference, sums);
  }
  return sums;
}

}  // namespace whalefarm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
