#pragma once

#include <span>

#include "whalefarm/simd/block.h"

// Searches from one point, with the members of a population in the lanes. Squared distances are
// summed as in choice.h, and ties go to the lower index.
namespace whalefarm::simd {

// The first point whose squared distance from x is below `squared`, or else points.size().
std::size_t first_within(const Points& points, std::span<const double> x, double squared);

// The squared distance from member `from` to each other one, and infinity in its own place and up
// to padded(points.size()).
void distances_to_others(const Points& points, std::size_t from, double* row);

// Finds the smallest numbers in rows of a fixed length.
class Selector {
 public:
  explicit Selector(std::size_t length);

  // The row to fill, with infinities from `length` to padded(length).
  double* row() { return row_.data(); }
  // Writes the places of the `count` smallest, in ascending order of place, to `places`, which has
  // room for count + kLanes. Returns a border that none of them is above and no other is below.
  // Passing such a border from a similar row as `hint` saves time; any number will do.
  double select(std::size_t count, double hint, Member* places);

 private:
  std::size_t length_;
  AlignedVector<double> row_;
  AlignedVector<double> scratch_;
};

// Member i is about to move to the point in one lane of `block`. This sets the sign bit of the
// border of every member for which i does not stay strictly on the same side of it. `borders` has
// room for padded(points.size()).
void mark_crossed(const Points& points, std::size_t i, const Points& block, std::size_t lane,
                  double* borders);

}  // namespace whalefarm::simd
