#pragma once

#include "whalefarm/core/shape.h"

// A demand is an output that must be 0, or at most 0.
namespace whalefarm::local {

inline std::size_t first_demand(const Shape& shape) {
  return shape.goal == Shape::Goal::kRoots ? 0 : shape.first_constraint();
}

inline bool is_inequality(const Shape& shape, std::size_t output) {
  const std::size_t first = shape.first_constraint();
  return output >= first && output < first + shape.inequalities;
}

}  // namespace whalefarm::local
