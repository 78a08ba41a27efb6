#pragma once

#include "whalefarm/core/algorithm.h"
#include "whalefarm/simd/swim/stroke.h"

namespace whalefarm::simd {

// Up to kLanes separate pods, one to a lane, each of which takes the turn of its next whale with a
// guide. Unlike in a Stroke's block, no lane waits on another.
class Convoy {
 public:
  // Whether a convoy can hold such pods, and may be faster than a Stroke for each.
  static bool suits(const SwimRule& rule, std::size_t whales);

  // The rule's seed is not used.
  Convoy(SwimRule rule, std::size_t whales);

  // Gives the next lane to a pod whose next turn is `turn`. Each of its whales must then be placed.
  void add_pod(std::uint64_t seed, std::uint64_t turn, Evaluator& evaluator);
  void place(std::size_t lane, std::size_t i, const Solution& whale, std::uint64_t last_moved);

  Solution whale(std::size_t lane, std::size_t i) const;
  std::uint64_t last_moved(std::size_t lane, std::size_t i) const {
    return state_.last_moved[at(lane, i, 0)];
  }
  std::uint64_t turn(std::size_t lane) const { return state_.turns[lane]; }

  // Lets the pod swim up to the turn `end`. Returns false if it is there, as it may be after
  // passing over whales with no guide.
  bool aim(std::size_t lane, std::uint64_t end);
  // Once every pod is aimed at a later turn: gives each the same number of turns, from 1 to
  // `most`, and returns it. Every evaluator must have `most` left.
  std::uint64_t swim(std::uint64_t most);

  struct State {
    Lanes<std::uint64_t> origins{};  // Of the random numbers.
    Lanes<std::uint64_t> turns{};
    Lanes<std::uint64_t> ends{};
    Lanes<double> lowest{};
    LaneSet uncharted = 0;  // Pods whose `lowest` and `hops` are out of date.
    SwimRule rule;
    // Whale by whale, and then a spare: each coordinate's lanes, then the value's. A moving whale
    // is hidden from the search by an infinite value here.
    AlignedVector<double> numbers;
    std::vector<Member> starts;  // Of each whale among those. Loading one beats computing it.
    // These have the same index as a whale's first coordinate.
    AlignedVector<double> values;
    AlignedVector<std::uint64_t> last_moved;
    AlignedVector<std::uint64_t> found_at;
    AlignedVector<Member> hops;  // The turns until the next whale that may have a guide.
    std::vector<Evaluator*> evaluators{};
    Points trials;
  };

 private:
  std::size_t at(std::size_t lane, std::size_t whale, std::size_t field) const {
    return (whale * (dimension_ + 1) + field) * kLanes + lane;
  }
  double value(std::size_t lane, std::size_t whale) const {
    return state_.values[at(lane, whale, 0)];
  }
  void chart(std::size_t lane);

  State state_;
  std::size_t dimension_;
};

}  // namespace whalefarm::simd
