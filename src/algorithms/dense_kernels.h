#pragma once

#include <cstddef>
#include <span>

// Vector loops over small dense arrays. No sum runs across lanes, so the bits do not depend on the
// vector width.
namespace whalefarm::dense {

// A block holds `size` points in single precision, coordinate by coordinate. Its size is a multiple
// of this.
inline constexpr std::size_t kBlock = 16;

// Writes the squared distance from x to each point of the block, and returns the least.
float block_distances(const float* block, std::size_t size, std::span<const float> x,
                      float* distances);
// Lowers each gap to the squared distance from x to its point, and returns the widest.
float narrow_gaps(const float* block, std::size_t size, std::span<const float> x, float* gaps);

}  // namespace whalefarm::dense
