#include <gtest/gtest.h>

#include <cmath>
#include <fstream>
#include <set>

#include "support/files.h"
#include "support/targets.h"
#include "whalefarm/problems/registry.h"

namespace whalefarm {
namespace {

std::unique_ptr<Problem> published(const std::string& name, std::size_t dimension) {
  return make_problem(
      {.name = name, .dimension = dimension, .data_dir = test::shared_dir() / "data"});
}

void expect_reference_values(const std::string& suite, std::size_t expected_rows) {
  const auto rows =
      test::read_plain_csv(test::shared_dir() / "reference" / (suite + "-values.csv"));
  ASSERT_EQ(rows.size(), expected_rows);
  for (const std::string& target : simd::available_targets()) {
    const test::ScopedTarget scope(target);
    ASSERT_EQ(simd::current_target(), target);
    std::unique_ptr<Problem> problem;
    for (const auto& row : rows) {
      const std::string name = suite + "/F" + row[0];
      const Point x = test::split_numbers(row[3]);
      if (!problem || problem->info().name != name || problem->info().dimension() != x.size()) {
        problem = published(name, x.size());
      }
      // The official program takes this function's logarithm in single precision.
      const double tolerance = name == "cec2015/F8" ? 2e-9 : 1e-11;
      const double expected = std::stod(row[2]);
      EXPECT_NEAR(problem->value_at(x), expected, tolerance * std::abs(expected))
          << name << " D=" << x.size() << " on " << target;
    }
  }
}

TEST(ReferenceValues, WsaicMatchesTheAuthorsProgramOnEveryTarget) {
  REQUIRE_SHARED_DATA();
  expect_reference_values("wsaic", 480);
}

TEST(ReferenceValues, Cec2015MatchesTheOfficialProgramOnEveryTarget) {
  REQUIRE_SHARED_DATA();
  expect_reference_values("cec2015", 1344);
}

// The lists are rounded, and some hold local optima too, so only their best points are used.
TEST(ReferenceValues, PublishedOptimaAreToldApart) {
  REQUIRE_SHARED_DATA();
  const std::size_t dimensions[] = {5, 5, 4, 5, 3, 4, 6, 3, 10, 10, 10, 10, 10};
  for (int number = 1; number <= 13; ++number) {
    const std::size_t dimension = dimensions[number - 1];
    const auto problem = published(fmt::format("cec2015/F{}", number), dimension);
    std::ifstream list(test::shared_dir() / "data/cec2015/optima" /
                       fmt::format("optima_positions_{}_{}D.txt", number, dimension));
    std::set<std::int64_t> found;
    for (std::string line; std::getline(list, line);) {
      const Point x = test::split_numbers(line);
      if (x.size() == dimension && problem->value_at(x) - *problem->info().optimum_value < 1e-2) {
        EXPECT_TRUE(found.insert(problem->nearest_optimum(x)).second) << number;
      }
    }
    EXPECT_EQ(found.size(), problem->info().optima_count) << number;
  }
}

}  // namespace
}  // namespace whalefarm
