#pragma once

#include "whalefarm/core/points.h"
#include "whalefarm/problems/base_functions.h"

namespace whalefarm::plain {

double base_function(Base base, const Point& z);
// What a composition multiplies x - centre by.
double scale_of(Base base);

}  // namespace whalefarm::plain
