#include <gtest/gtest.h>

#include <cmath>
#include <fstream>
#include <set>

#include "support/files.h"
#include "support/targets.h"
#include "whalefarm/core/random.h"
#include "whalefarm/problems/cec2013/catalogue.h"
#include "whalefarm/problems/registry.h"

namespace whalefarm {
namespace {

std::unique_ptr<Problem> published(int number) {
  return make_problem({.name = cec2013::name_of(number), .data_dir = test::shared_dir() / "data"});
}

std::vector<double> values_at_random_points(const Problem& problem) {
  const Bounds& bounds = problem.info().bounds;
  Points points(bounds.dimension(), 37);
  RandomStream random(5);
  for (std::size_t d = 0; d < bounds.dimension(); ++d) {
    for (std::size_t i = 0; i < points.size(); ++i) points(i, d) = bounds.at(d, random.uniform());
  }
  std::vector<double> values(padded(points.size()));
  problem.evaluate(points, values.data());
  values.resize(points.size());
  EXPECT_EQ(values[11], problem.value_at(points.point(11))) << "a value depends on its batch";
  return values;
}

TEST(Cec2013, MatchesTheOrganisersProgramOnEveryTarget) {
  REQUIRE_SHARED_DATA();
  const auto rows = test::read_plain_csv(test::shared_dir() / "reference/cec2013-values.csv");
  ASSERT_EQ(rows.size(), 500);
  for (const std::string& target : simd::available_targets()) {
    const test::ScopedTarget scope(target);
    std::unique_ptr<Problem> problem;
    for (const auto& row : rows) {
      const int number = std::stoi(row[0]);
      if (!problem || problem->info().name != cec2013::name_of(number)) problem = published(number);
      const double expected = std::stod(row[2]);
      EXPECT_NEAR(-problem->value_at(test::split_numbers(row[3])), expected,
                  (number <= 10 ? 1e-11 : 1e-8) * std::max(1.0, std::abs(expected)))
          << "F" << number << " on " << target;
    }
  }
}

TEST(Cec2013, PublishedMaximaHaveTheStatedValueAndAreToldApart) {
  REQUIRE_SHARED_DATA();
  const std::string lists[] = {"F1",    "F2",    "F3",    "F4",    "F5",
                               "F6_2D", "F7_2D", "F6_3D", "F7_3D", "F8_2D"};
  for (int number = 1; number <= cec2013::kProblemCount; ++number) {
    const auto problem = published(number);
    const ProblemInfo& info = problem->info();
    std::ifstream list(test::shared_dir() / "data/cec2013" /
                       (number <= 10 ? lists[number - 1] + "_opt.dat" : "optima.dat"));
    std::set<std::int64_t> found;
    std::string line;
    for (int k = 0; k < info.optima_count && std::getline(list, line); ++k) {
      Point x = test::split_numbers(line);
      x.resize(info.dimension());
      EXPECT_NEAR(-problem->value_at(x), info.optimum_value.value_or(1e9), 1e-6) << info.name;
      found.insert(problem->nearest_optimum(x));
    }
    EXPECT_EQ(found.size(), info.optima_count) << info.name;
  }
}

TEST(Cec2013, ValuesWorkedOutByHand) {
  const auto value = [](const std::string& name, const Point& x) {
    return -make_problem({.name = name})->value_at(x);
  };
  EXPECT_EQ(value("cec2013/F1", {3.75}), 80);
  EXPECT_EQ(value("cec2013/F1", {30}), 200);
  EXPECT_NEAR(value("cec2013/F2", {0.05}), 0.125, 1e-14);
  EXPECT_EQ(value("cec2013/F4", {0, 0}), 30);
  EXPECT_NEAR(value("cec2013/F5", {1, 1}), -97.0 / 30, 1e-14);
  EXPECT_EQ(value("cec2013/F10", {0, 0}), -38);
}

TEST(Cec2013, TargetsWithFmaGiveTheSameBits) {
  for (const std::string& name : expand_problem_name("cec2013")) {
    std::set<std::vector<double>> results;
    for (const std::string& target : simd::available_targets()) {
      const test::ScopedTarget scope(target);
      const std::vector<double> values = values_at_random_points(*make_problem({.name = name}));
      if (simd::has_fma()) results.insert(values);
    }
    EXPECT_LE(results.size(), 1) << name;
  }
}

TEST(Cec2013, OnlyTheCompositionsHaveGeneratedInstances) {
  const auto info = [](const std::string& name, std::uint64_t instance) {
    return make_problem({.name = name, .instance = instance})->info();
  };
  EXPECT_EQ(info("cec2013/F11", 2).data_origin, "generated instance 2");
  EXPECT_EQ(info("cec2013/F11", 2).fingerprint, info("cec2013/F11", 2).fingerprint);
  EXPECT_NE(info("cec2013/F11", 2).fingerprint, info("cec2013/F11", 3).fingerprint);
  EXPECT_EQ(info("cec2013/F10", 2), info("cec2013/F10", 3));
  EXPECT_EQ(info("cec2013/F10", 2).data_origin, "published");
}

TEST(Cec2013, RefusesOtherDimensionsAndBadData) {
  EXPECT_THROW_WITH(make_problem({.name = "cec2013/F6", .dimension = 3}), InputError,
                    "cec2013/F6: dimension is 3, but must be 2");
  const test::TempDir folder;
  const ProblemSpec spec{.name = "cec2013/F11", .data_dir = folder.path()};
  EXPECT_THROW_WITH(make_problem(spec), InputError, "optima.dat");
  folder.write("optima.dat", "1 2\n3 7\n");
  EXPECT_THROW_WITH(make_problem(spec), InputError, "7 lies outside [-5, 5]");
}

}  // namespace
}  // namespace whalefarm
