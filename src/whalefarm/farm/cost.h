#pragma once

#include <optional>

#include "whalefarm/experiment/record.h"

// Estimates of the seconds that one run of a cell takes.
namespace whalefarm {

// Whether the objective or the algorithm is a user's program, or the objective a library. Its calls
// may be dear or have effects.
bool calls_user_code(const Cell& cell);

// From the sizes alone. It may be out by a factor of ten or more.
double guess_seconds(const Cell& cell);

// From about `seconds` of processor time at the start of a run, which is then thrown away. Nothing
// if that fails. With several `runs`, it is the time of them all as a convoy.
std::optional<double> calibrate_seconds(const Cell& cell, double seconds, std::uint32_t runs = 1);

}  // namespace whalefarm
