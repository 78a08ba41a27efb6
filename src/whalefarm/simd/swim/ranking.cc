#include "whalefarm/simd/swim/ranking.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "whalefarm/simd/config.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "whalefarm/simd/swim/ranking.cc"
#include <hwy/foreach_target.h>

#include "whalefarm/simd/swim/swim-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whalefarm::HWY_NAMESPACE {
namespace {

using simd::Keyed;
using simd::LaneSet;
using Tiles = simd::Ranking::Tiles;

// The nearest whale that each lane has seen. Of two as near, the lower number wins.
struct Candidates {
  HWY_INLINE void consider(Vector distance, Vector other) {
    const Vector if_tied = IfThenElse(distance == squared, Min(other, whale), whale);
    whale = IfThenElse(distance < squared, other, if_tied);
    squared = Min(distance, squared);
  }

  Vector squared = splat(kFar);
  Vector whale = splat(kFar);
};

// The whales are in the lanes. All the choosers go along the ranking together, and the lowest
// drops out first.
struct Scan {
  static constexpr std::size_t kVectors = 2;  // Of whales at once, which share the choosers' loads.

  template <std::size_t Choosers>
  HWY_INLINE void from(std::size_t place) {
    for (; place < ends[Choosers - 1]; place += kVectors * kWidth) consider<Choosers>(place);
    if constexpr (Choosers > 1) from<Choosers - 1>(place);
  }

  template <std::size_t Choosers>
  HWY_INLINE void consider(std::size_t place) {
    const std::size_t values = tiles.dimension * kLanes;
    const double* whales[kVectors];
    Vector sums[Choosers * kVectors];
    for (std::size_t v = 0; v < kVectors; ++v) {
      whales[v] = &tiles.numbers[tiles.index(place + v * kWidth, 0)];
    }
    const auto difference = [&](std::size_t k, std::size_t at) HWY_ATTR {
      return load(whales[k % kVectors] + at) - splat(choosers[at + k / kVectors]);
    };
#pragma GCC unroll 16
    for (std::size_t k = 0; k < Choosers * kVectors; ++k) sums[k] = square(difference(k, 0));
    for (std::size_t at = kLanes; at < values; at += kLanes) {
#pragma GCC unroll 16
      for (std::size_t k = 0; k < Choosers * kVectors; ++k) {
        sums[k] = MulAdd(difference(k, at), difference(k, at), sums[k]);
      }
    }
#pragma GCC unroll 16
    for (std::size_t k = 0; k < Choosers * kVectors; ++k) {
      const double* const value = whales[k % kVectors] + values;
      const Mask lower = load(value) < splat(choosers[values + k / kVectors]);
      nearest[k / kVectors].consider(IfThenElse(lower, sums[k], splat(kFar)), load(value + kLanes));
    }
  }

  const Tiles& tiles;
  const double* choosers;
  const std::size_t* ends;  // The place at which each chooser may stop.
  Candidates nearest[kLanes]{};
};

// How many of the keys come before the one in `lane`, from the highest down.
HWY_INLINE std::size_t rank_of(const double* keys, std::size_t lane) {
  LaneSet above = 0;
  LaneSet equal = 0;
  for (std::size_t k = 0; k < kLanes; k += kWidth) {
    above |= lane_bits(load(keys + k) > splat(keys[lane])) << k;
    equal |= lane_bits(load(keys + k) == splat(keys[lane])) << k;
  }
  return std::popcount(above | (equal & simd::first_lanes(lane)));
}

HWY_INLINE std::size_t end_below(const Tiles& tiles, double key) {
  std::size_t count = 0;
  for (std::size_t tile = 0; tile < tiles.floors.size(); tile += kWidth) {
    count += CountTrue(Doubles(), load(&tiles.floors[tile]) < splat(key));
  }
  return count * kLanes;
}

void choose_ranked(const Tiles& tiles, const simd::Turns& turns, Keyed choosers, double* sorted,
                   simd::Choice& choice) {
  std::size_t ranks[kLanes];
  std::size_t ends[kLanes];
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    const std::size_t rank = ranks[lane] = rank_of(choosers.keys, lane);
    ends[rank] = end_below(tiles, choosers.keys[lane]);
    for (std::size_t d = 0; d < tiles.dimension; ++d) {
      sorted[d * kLanes + rank] = choosers.points(lane, d);
    }
    sorted[tiles.dimension * kLanes + rank] = choosers.keys[lane];
  }
  Scan scan{tiles, sorted, ends};
  scan.from<kLanes>(0);
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    const Candidates& found = scan.nearest[ranks[lane]];
    const Vector least = MinOfLanes(Doubles(), found.squared);
    const Vector whales = IfThenElse(found.squared == least, found.whale, splat(kFar));
    choice.cost[lane] = GetLane(least);
    choice.member[lane] = GetLane(least) < kFar
                              ? static_cast<simd::Member>(GetLane(MinOfLanes(Doubles(), whales)))
                              : turns.member[lane];
  }
}

}  // namespace
}  // namespace whalefarm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whalefarm {

HWY_EXPORT(choose_ranked);

simd::Ranking::Ranking(std::size_t dimension, std::size_t size)
    : tiles_{dimension}, choosers_((dimension + 1) * kLanes), places_(size) {
  const std::size_t count = size / kLanes + 2;  // A scan may run on into one tile more.
  tiles_.numbers.resize(tiles_.index(count * kLanes, 0), HUGE_VAL);
  tiles_.floors.resize((count + kLanes - 1) / kLanes * kLanes, HUGE_VAL);
  std::iota(places_.begin(), places_.end(), 0);
}

void simd::Ranking::update(Keyed whales, std::size_t whale) {
  // Whales change rank slowly, and a stale order costs only time.
  constexpr std::size_t kUpdatesPerWhale = 4;
  if (++updates_ < kUpdatesPerWhale * places_.size()) {
    copy(whales, whale);
  } else {
    sort(whales);
  }
}

void simd::Ranking::choose(const Turns& turns, Keyed choosers, Choice& choice) {
  HWY_DYNAMIC_DISPATCH(choose_ranked)(tiles_, turns, choosers, choosers_.data(), choice);
}

void simd::Ranking::copy(Keyed whales, std::size_t whale) {
  const std::size_t dimension = tiles_.dimension;
  const std::size_t place = places_[whale];
  const double value = whales.keys[whale];
  double* const fields = &tiles_.numbers[tiles_.index(place, 0)];
  for (std::size_t d = 0; d < dimension; ++d) fields[d * kLanes] = whales.points(whale, d);
  fields[dimension * kLanes] = value;
  fields[(dimension + 1) * kLanes] = static_cast<double>(whale);
  for (std::size_t end = place / kLanes + 1; end > 0 && tiles_.floors[end - 1] > value; --end) {
    tiles_.floors[end - 1] = value;
  }
}

void simd::Ranking::sort(Keyed whales) {
  std::vector<std::size_t> order(places_.size());
  for (std::size_t whale = 0; whale < order.size(); ++whale) order[places_[whale]] = whale;
  std::ranges::sort(order, {}, [&](std::size_t whale) { return whales.keys[whale]; });
  std::ranges::fill(tiles_.floors, HUGE_VAL);
  for (std::size_t place = 0; place < order.size(); ++place) {
    places_[order[place]] = place;
    copy(whales, order[place]);
  }
  updates_ = 0;
}

}  // namespace whalefarm
#endif
