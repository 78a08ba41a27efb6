#pragma once

#include <functional>

#include "whalefarm/problems/spec.h"

namespace whalefarm::plain {

using Objective = std::function<double(const Point&)>;

// wsaic/F<number>, formula by formula with libm, on the data of the instance that `spec` names.
Objective wsaic_function(int number, const ProblemSpec& spec);

}  // namespace whalefarm::plain
