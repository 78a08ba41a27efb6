#pragma once

#include "whalefarm/core/algorithm.h"
#include "whalefarm/simd/swim/stroke.h"

namespace whalefarm::simd {

// Up to kLanes separate pods, one to a lane, in which the same whale has its turn at once. Unlike
// in a Stroke's block, no lane waits on another; but one whose whale has no guide is idle.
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
    return state_.stamps[i].turn[lane];
  }
  std::uint64_t turn(std::size_t lane) const {
    return std::max(state_.turns[lane], state_.first_turns[lane]);
  }

  // Takes at most this many turns in each pod. Every evaluator must have as many left.
  void swim(std::uint64_t turns);

  struct Stamp {
    Lanes<std::uint64_t> turn;
    Lanes<std::uint64_t> found_at;
  };
  struct State {
    Lanes<std::uint64_t> origins{};  // Of the random numbers.
    // All start with whale 0, so a pod sits out the turns before its first.
    Lanes<std::uint64_t> turns{};
    Lanes<std::uint64_t> first_turns{};
    Lanes<double> lowest{};
    SwimRule rule;
    std::size_t next_whale = 0;
    AlignedVector<double> numbers;  // Whale by whale: each coordinate's lanes, then the value's.
    std::vector<Member> starts;     // Of each whale among those. Loading one beats computing it.
    std::vector<Stamp> stamps;      // Of each whale's last move.
    std::vector<Evaluator*> evaluators{};
    Points trials;
  };

 private:
  std::size_t at(std::size_t lane, std::size_t whale, std::size_t field) const {
    return (whale * (dimension_ + 1) + field) * kLanes + lane;
  }

  State state_;
  std::size_t dimension_;
};

}  // namespace whalefarm::simd
