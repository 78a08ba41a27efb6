#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <sstream>
#include <string>
#include <vector>

#include "support/files.h"
#include "whalefarm/core/points.h"

namespace whalefarm::test {

inline std::vector<Point> himmelblau_minima() {
  return {{3, 2}, {-2.805118, 3.131313}, {-3.779310, -3.283186}, {3.584428, -1.848127}};
}

inline std::vector<Point> camel_minima() { return {{0.089842, -0.712656}, {-0.089842, 0.712656}}; }

// The coordinates in what `solve --format csv` prints.
inline std::vector<Point> points_in_csv(const std::string& csv) {
  std::vector<Point> points;
  std::istringstream lines(csv.substr(csv.find('\n') + 1));
  for (std::string line; std::getline(lines, line);) {
    std::ranges::replace(line, ',', ' ');
    points.push_back(split_numbers(line.substr(line.find(' '))));
  }
  return points;
}

// In any order.
inline void expect_same_points(const std::vector<Point>& found, const std::vector<Point>& expected,
                               double radius = 2e-3) {
  EXPECT_EQ(found.size(), expected.size()) << testing::PrintToString(found);
  for (const Point& point : expected) {
    const auto near = [&](const Point& x) {
      return std::sqrt(squared_distance(x, point)) < radius;
    };
    EXPECT_EQ(std::ranges::count_if(found, near), 1)
        << testing::PrintToString(point) << " in " << testing::PrintToString(found);
  }
}

}  // namespace whalefarm::test
