#pragma once

#include <vector>

#include "whalefarm/simd/choice.h"

namespace whalefarm::simd {

// A copy of a pod, roughly in order of value. A search for a lower whale can stop where the rest
// are no lower, which is halfway on average.
class Ranking {
 public:
  Ranking(std::size_t dimension, std::size_t size);

  // To be called whenever a whale's position or value has changed.
  void update(Keyed whales, std::size_t whale);

  // The same as simd::choose() with Rule::kNearestLower.
  void choose(const Turns& turns, Keyed choosers, Choice& choice);

  // A tile holds kLanes whales: the lanes of each coordinate, then of the value, then of the
  // whale's number.
  struct Tiles {
    std::size_t index(std::size_t place, std::size_t field) const {
      return (place / kLanes * (dimension + 2) + field) * kLanes + place % kLanes;
    }

    std::size_t dimension;
    AlignedVector<double> numbers{};
    AlignedVector<double> floors{};  // No whale in this tile or a later one is lower.
  };

 private:
  void copy(Keyed whales, std::size_t whale);
  void sort(Keyed whales);

  Tiles tiles_;
  AlignedVector<double> choosers_;   // A tile, from the highest value down.
  std::vector<std::size_t> places_;  // Of each whale.
  std::size_t updates_ = 0;          // Since the last sort.
};

}  // namespace whalefarm::simd
