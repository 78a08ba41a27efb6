#pragma once

#include <memory>

#include "whalefarm/problems/spec.h"

namespace whalefarm {

// The functions of the WSA-IC paper, as its authors' published program computes them.
std::unique_ptr<Problem> make_wsaic(int number, const ProblemSpec& spec);

}  // namespace whalefarm
