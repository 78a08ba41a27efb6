#pragma once

#include <string>

#include "plain/functions.h"
#include "whalefarm/core/algorithm.h"

// The algorithms one turn at a time, with full scans. They share no code with the product but its
// random numbers, which they draw from the same addresses.
namespace whalefarm::plain {

enum class Arithmetic {
  kTextbook,  // Unfused distances and libm.
  kProduct,   // The product's own distances and exponentials, so that the bits must agree.
};

struct Task {
  Options options;  // Resolved.
  Search search;
  Objective objective;
  Arithmetic arithmetic = Arithmetic::kTextbook;
};

struct Outcome {
  std::vector<Solution> solutions;
  std::uint64_t evaluations = 0;
};

Outcome run(const std::string& algorithm, const Task& task);

}  // namespace whalefarm::plain
