#pragma once

#include <bit>
#include <memory>

#include "whalefarm/core/bounds.h"
#include "whalefarm/simd/choice.h"

// How a pod of whales works out a block of turns. In each, a whale takes the guide that
// Rule::kNearestLower gives, and tries the move of approach(). The strokes differ only in speed.
namespace whalefarm::simd {

struct SwimRule {
  Bounds bounds;
  std::uint64_t seed = 0;
  double intensity = 0;
  double attenuation = 0;
  bool always_accept = false;  // Or only a lower value.
};

// The next turns. Both arrays have kLanes entries.
struct Lineup {
  std::uint64_t turn(std::size_t lane) const { return start + delays[lane]; }

  const Member* whales;
  const std::uint64_t* delays;  // From `start` to the number of each turn.
  std::uint64_t start;
  std::size_t count;
  std::size_t period;  // After this many turns, the same whales come again.
};

// The first `count` turns stand.
struct Outcome {
  // A move to the lowest value or below changes who has a guide, so the block ends with it.
  static Outcome of(std::size_t unaffected, LaneSet movers, LaneSet at_lowest) {
    const std::size_t count = std::countr_zero((movers & at_lowest) << 1 | 1U << unaffected);
    return {count, movers & first_lanes(count)};
  }

  std::size_t count;
  LaneSet movers;
};

// Holds the whales in a layout that suits it.
class Stroke {
 public:
  virtual ~Stroke() = default;
  virtual std::unique_ptr<Stroke> clone() const = 0;

  virtual Point position(std::size_t whale) const = 0;
  virtual void place(std::size_t whale, const Point& x, double value) = 0;

  // The trials of some of the turns, from the first on. The stride of `trials` is kLanes.
  virtual void propose(const Lineup& lineup, Points& trials) = 0;
  // Makes the moves of the turns that stand.
  virtual Outcome judge(const Lineup& lineup, Keyed trials, double lowest) = 0;
};

// The fastest for so many whales, each of which must then be placed.
std::unique_ptr<Stroke> make_stroke(const SwimRule& rule, std::size_t whales);

// The last two return null for a rule or an instruction set that they cannot serve.
std::unique_ptr<Stroke> make_general_stroke(const SwimRule& rule, std::size_t whales);
std::unique_ptr<Stroke> make_narrow_stroke(const SwimRule& rule, std::size_t whales);
std::unique_ptr<Stroke> make_wide_stroke(const SwimRule& rule, std::size_t whales);

}  // namespace whalefarm::simd
