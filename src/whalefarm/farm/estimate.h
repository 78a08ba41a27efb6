#pragma once

#include <optional>
#include <vector>

#include "whalefarm/experiment/record.h"

namespace whalefarm {

struct Cost {
  const Cell* cell = nullptr;
  double seconds = 0;                      // Of one run alone.
  std::optional<double> convoy_seconds{};  // Of a convoy, if the runs can form one.

  // If there are enough tasks for convoys.
  double total() const;
};

// Calibrates the cells for some seconds in all, showing its progress. The longest run comes first.
std::vector<Cost> estimate_costs(const std::vector<const Cell*>& cells);

}  // namespace whalefarm
