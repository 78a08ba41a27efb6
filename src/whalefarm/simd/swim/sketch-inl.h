// A coarse copy of a set of points, which rules out most of them as the nearest to another.
#if defined(WHALEFARM_SIMD_SWIM_SKETCH_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WHALEFARM_SIMD_SWIM_SKETCH_INL_H
#undef WHALEFARM_SIMD_SWIM_SKETCH_INL_H
#else
#define WHALEFARM_SIMD_SWIM_SKETCH_INL_H
#endif

#include <cmath>
#include <cstring>
#include <span>
#include <vector>

#include "whalefarm/simd/swim/point_rows-inl.h"

#if HWY_TARGET != HWY_SCALAR

HWY_BEFORE_NAMESPACE();
namespace whalefarm::HWY_NAMESPACE {

// A point is kept as its distance r from a centre, and its direction from there in 16-bit numbers.
// Two points are then r^2 + s^2 - 2 r s cos(a) apart, squared, and only the angle a is uncertain.
// So the sketch is as sharp among points that have nearly met at the centre as among those far from
// it.
//
// Points are given as PointRows has them.
class Sketch {
 public:
  Sketch(std::size_t dimension, std::size_t size)
      : rounding_(dimension),
        pairs_((dimension + 1) / 2),
        size_((size + kTile - 1) / kTile * kTile),
        angle_error_(2 * kCoordinateError * std::sqrt(static_cast<double>(dimension)) / kUnit),
        centre_(padded(dimension)),
        direction_(padded(dimension)),
        directions_(2 * pairs_ * size_),
        radii_(size_),
        scales_(size_),
        keys_(size_, kFar),
        products_(size_),
        least_(size_),
        shortlist_(size_) {}

  // Every point must then be set again.
  void centre_on(const double* x) { std::copy_n(x, centre_.size(), centre_.begin()); }

  void set(std::size_t i, const double* x, double key) {
    const double* const centre = centre_.data();
    const std::size_t length = centre_.size();
    const double radius =
        std::sqrt(rough_squared_distance(x, centre, length) + kLeastSquaredRadius);
    const Vector scale = splat(kUnit / radius);
    std::int16_t* const direction = direction_.data();
    Vector squares = splat(0);
    for (std::size_t d = 0; d < length; d += kWidth) {
      const Vector whole = MulAdd(load(x + d) - load(centre + d), scale, splat(kRounder));
      squares += square(whole - splat(kRounder));
      const hn::Rebind<std::uint16_t, Doubles> narrow;
      StoreU(TruncateTo(narrow, bits_of(whole)), narrow,
             reinterpret_cast<std::uint16_t*>(direction + d));
    }
    std::int16_t* const column = column_of(i);
    for (std::size_t pair = 0, pairs = pairs_; pair < pairs; ++pair) {
      std::memcpy(column + 2 * kTile * pair, direction + 2 * pair, sizeof(std::int32_t));
    }
    radii_[i] = radius;
    scales_[i] = 1 / std::sqrt(std::max(1.0, GetLane(SumOfLanes(Doubles(), squares))));
    keys_[i] = key;
  }

  // Some points, in order, that include all the nearest to point i of those below `key`.
  std::span<const std::size_t> shortlist(std::size_t i, double key) {
    find_products<kGroup>(column_of(i), 0);
    const Vector limit = splat(bound_distances(i, key));
    constexpr std::size_t kWordBits = 64;
    std::size_t* end = shortlist_.data();
    for (std::size_t first = 0; first < size_; first += kWordBits) {
      std::uint64_t word = 0;
      for (std::size_t j = 0, size = std::min(kWordBits, size_ - first); j < size; j += kWidth) {
        word |= std::uint64_t{lane_bits(load(&least_[first + j]) < limit)} << j;
      }
      for (; word != 0; word &= word - 1) *end++ = first + std::countr_zero(word);
    }
    return {shortlist_.data(), end};
  }

 private:
  using Shorts = hn::Repartition<std::int16_t, Doubles>;
  using Sums = hn::Repartition<std::int32_t, Doubles>;

  // The length of a direction. Its square leaves room for the rounding in a 32-bit sum.
  static constexpr double kUnit = 32000;
  // A vector holds two coordinates of this many points.
  static constexpr std::size_t kTile = 2 * kWidth;
  static constexpr std::size_t kGroup = 8;

  // A half, and some for the other roundings.
  static constexpr double kCoordinateError = 0.51;
  // A point this near the centre has no sure direction, which Rounding::kTiny allows for.
  static constexpr double kLeastSquaredRadius = 1e-20 * Rounding::kTiny;

  // Up to 6 % more than the root of x >= 0.
  static HWY_INLINE Vector root_or_more(Vector x) {
    return from_bits(hn::ShiftRight<1>(bits_of(x)) + splat_word(Random::kBitsOfOne / 2 + 1));
  }

  std::int16_t* column_of(std::size_t i) {
    return &directions_[2 * (i / kTile * kTile * pairs_ + i % kTile)];
  }

  // Of one direction with those from `first` on, Tiles vectors of them at once.
  template <std::size_t Tiles>
  HWY_INLINE void find_products(const std::int16_t* column, std::size_t first) {
    const std::size_t tile_length = 2 * kTile * pairs_;
    for (; first + Tiles * kTile <= size_; first += Tiles * kTile) {
      const std::int16_t* const tiles = column_of(first);
      hn::Vec<Sums> sums[Tiles];
      hn::Vec<Sums> rests[Tiles];
      for (std::size_t k = 0; k < Tiles; ++k) sums[k] = rests[k] = Zero(Sums());
      for (std::size_t at = 0; at < tile_length; at += 2 * kTile) {
        std::int32_t pair = 0;
        std::memcpy(&pair, column + at, sizeof pair);
        const auto own = BitCast(Shorts(), Set(Sums(), pair));
#pragma GCC unroll 8
        for (std::size_t k = 0; k < Tiles; ++k) {
          const auto others = Load(Shorts(), tiles + k * tile_length + at);
          sums[k] = ReorderWidenMulAccumulate(Sums(), own, others, sums[k], rests[k]);
        }
      }
      for (std::size_t k = 0; k < Tiles; ++k) {
        Store(RearrangeToOddPlusEven(sums[k], rests[k]), Sums(), &products_[first + k * kTile]);
      }
    }
    if constexpr (Tiles > 1) {
      if (first < size_) find_products<Tiles - 1>(column, first);
    }
  }

  // Leaves the least that each squared distance from point i can be in `least_`, and returns a
  // number that the nearest is below. Both leave out the square of i's radius, which all have in
  // common.
  double bound_distances(std::size_t i, double key) {
    const double radius = radii_[i];
    const Vector scale = splat(scales_[i]);
    const Vector diameter = splat(2 * radius);
    // An error of e in the angle a changes its cosine by at most e sin(a) + e^2 / 2.
    const Vector blur_per_sine = splat(2 * radius * angle_error_);
    const Vector least_blur = splat(radius * angle_error_ * angle_error_);
    const Vector share = splat(rounding_.share());
    const double* const scales = scales_.data();
    const double* const radii = radii_.data();
    const double* const keys = keys_.data();
    const std::int32_t* const products = products_.data();
    double* const least = least_.data();
    Vector most = splat(kFar);
    for (std::size_t j = 0, size = size_; j < size; j += kWidth) {
      const Vector other = load(radii + j);
      const auto product = Load(hn::Rebind<std::int32_t, Doubles>(), products + j);
      const Vector cosine = PromoteTo(Doubles(), product) * (load(scales + j) * scale);
      const Vector sine = root_or_more(Abs(NegMulAdd(cosine, cosine, splat(1))));
      const Vector middle = NegMulAdd(cosine, diameter, other);
      const Vector margin = MulAdd(sine, blur_per_sine, MulAdd(other, share, least_blur));
      const Mask admitted = load(keys + j) < splat(key);
      most = IfThenElse(admitted, Min(most, other * (middle + margin)), most);
      store(IfThenElse(admitted, other * (middle - margin), splat(kFar)), least + j);
    }
    return GetLane(MinOfLanes(Doubles(), most)) + 2 * rounding_.at(radius * radius);
  }

  Rounding rounding_;
  std::size_t pairs_;  // Of coordinates.
  std::size_t size_;   // In whole tiles.
  double angle_error_;
  AlignedVector<double> centre_;
  AlignedVector<std::int16_t> direction_;
  AlignedVector<std::int16_t> directions_;  // Tile by tile, then pair by pair, then point by point.
  AlignedVector<double> radii_;
  AlignedVector<double> scales_;  // To bring each direction to length 1.
  AlignedVector<double> keys_;
  AlignedVector<std::int32_t> products_;
  AlignedVector<double> least_;
  std::vector<std::size_t> shortlist_;
};

}  // namespace whalefarm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
#endif
