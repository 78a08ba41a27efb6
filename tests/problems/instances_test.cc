#include <gtest/gtest.h>

#include <cmath>
#include <set>

#include "plain/functions.h"
#include "support/files.h"
#include "support/targets.h"
#include "whalefarm/problems/cec2015/composition.h"
#include "whalefarm/problems/cec2015/expanded.h"
#include "whalefarm/problems/registry.h"
#include "whalefarm/problems/wsaic/shifted.h"

namespace whalefarm {
namespace {

ProblemSpec wsaic(int number, std::optional<std::size_t> dimension = {},
                  std::uint64_t instance = 1) {
  return {.name = fmt::format("wsaic/F{}", number), .dimension = dimension, .instance = instance};
}

// Spread over every scale from the whole box down to a thousandth of it.
Points points_around(const Point& centre, std::size_t count) {
  RandomStream random(1);
  Points points(centre.size(), count);
  for (std::size_t i = 0; i < count; ++i) {
    const double reach = std::pow(10, random.uniform(-1, 2.3));
    for (std::size_t d = 0; d < centre.size(); ++d) {
      points(i, d) = std::clamp(centre[d] + reach * random.uniform(-1, 1), -100.0, 100.0);
    }
  }
  return points;
}

std::vector<double> values_of(const Problem& problem, const Points& points) {
  std::vector<double> values(padded(points.size()));
  problem.evaluate(points, values.data());
  values.resize(points.size());
  return values;
}

std::vector<Point> centres_of(int number, const ProblemSpec& spec) {
  const cec2015::Instance instance("wsaic", number, spec);
  if (number <= 8) return {expanded_frame(instance).centre};
  if (number >= 16) return {shifted_centre(instance)};
  std::vector<Point> centres;
  for (const Frame& frame : composition_frames(instance, cec2015::Centres::kConsecutive)) {
    centres.push_back(frame.centre);
  }
  return centres;
}

class Generated : public testing::TestWithParam<int> {};

TEST_P(Generated, AgreesWithTheTextbookFormulasInManyDimensions) {
  for (const std::optional<std::size_t> dimension :
       {std::optional<std::size_t>(), {2}, {14}, {22}}) {
    const ProblemSpec spec = wsaic(GetParam(), dimension, 3);
    const Points points = points_around(centres_of(GetParam(), spec).back(), 61);
    const std::vector<double> values = values_of(*make_problem(spec), points);
    const plain::Objective textbook = plain::wsaic_function(GetParam(), spec);
    for (std::size_t i = 0; i < points.size(); ++i) {
      const double expected = textbook(points.point(i));
      ASSERT_NEAR(values[i], expected, 1e-11 * expected) << "D=" << points.dimension();
    }
  }
}

TEST_P(Generated, AValueDependsOnNeitherTheBatchNorTheVectorWidth) {
  const ProblemSpec spec = wsaic(GetParam());
  const Points points = points_around(centres_of(GetParam(), spec).front(), 43);
  std::map<std::string, std::vector<double>> by_arithmetic;
  for (const std::string& target : simd::available_targets()) {
    const test::ScopedTarget scope(target);
    const auto problem = make_problem(spec);
    const std::vector<double> values = values_of(*problem, points);
    EXPECT_EQ(by_arithmetic.emplace(simd::arithmetic(), values).first->second, values) << target;
    for (std::size_t i = 0; i < points.size(); ++i) {
      ASSERT_EQ(problem->value_at(points.point(i)), values[i]) << target;
    }
  }
}

TEST_P(Generated, TheCentresAreDistinctGlobalOptima) {
  const ProblemSpec spec = wsaic(GetParam(), {}, 2);
  const auto problem = make_problem(spec);
  const ProblemInfo& info = problem->info();
  std::vector<Point> centres = centres_of(GetParam(), spec);
  if (info.optima_count == 1) centres.resize(1);
  std::set<std::int64_t> optima;
  for (const Point& centre : centres) {
    EXPECT_NEAR(problem->value_at(centre), *info.optimum_value, info.accuracy / 100);
    optima.insert(problem->nearest_optimum(centre));
  }
  EXPECT_EQ(optima.size(), centres.size());
  EXPECT_EQ(info.data_origin, "generated instance 2");
  EXPECT_NE(info.fingerprint, make_problem(wsaic(GetParam()))->info().fingerprint);
}

INSTANTIATE_TEST_SUITE_P(Wsaic, Generated, testing::Range(1, 21));

// F2's optima are the corners of a cube of side 30 in the rotated coordinates.
TEST(GeneratedOptima, AllLieInsideTheBox) {
  for (std::uint64_t number = 1; number <= 20; ++number) {
    const ProblemSpec spec = wsaic(2, 8, number);
    const Frame frame = expanded_frame(cec2015::Instance("wsaic", 2, spec));
    const auto problem = make_problem(spec);
    std::set<std::int64_t> optima;
    for (unsigned corner = 0; corner < 256; ++corner) {
      Point x = frame.centre;
      for (std::size_t k = 0; k < 64; ++k) x[k % 8] += 30 * (corner >> k / 8 & 1) * frame.matrix[k];
      ASSERT_LE(std::max(std::ranges::max(x), -std::ranges::min(x)), 100);
      ASSERT_NEAR(problem->value_at(x), 200, 1e-10);
      optima.insert(problem->nearest_optimum(x));
    }
    EXPECT_EQ(optima.size(), problem->info().optima_count);
  }
}

TEST(Names, IgnoreCaseAndSuggestTheNearest) {
  EXPECT_EQ(expand_problem_name("WSAIC/f6"), std::vector<std::string>{"wsaic/F6"});
  EXPECT_EQ(expand_problem_name("cec2015").size(), 15U);
  EXPECT_THROW_WITH(expand_problem_name("wsaik/F6"), InputError, "wsaic");
  EXPECT_THROW_WITH(expand_problem_name("wsaic/F21"), InputError, "F20");
  EXPECT_THROW_WITH(make_problem(wsaic(6, 3)), InputError, "dimension is 3, but must be even");
}

class Data : public testing::Test {
 protected:
  std::unique_ptr<Problem> load(const std::string& shift, const std::string& matrix) const {
    dir_.write("a/b/SHIFT_data_6.TXT", shift);
    dir_.write("a/b/M_6_D2.txt", matrix);
    return make_problem({.name = "wsaic/F6", .dimension = 2, .data_dir = dir_.path()});
  }

 private:
  test::TempDir dir_;
};

TEST_F(Data, IsReadAsPeopleSaveIt) {
  const auto problem = load("\xEF\xBB\xBF 1e+001\t-5 99\r\n", "0 1\r\n\r\n-1 0");
  EXPECT_EQ(problem->value_at(Point{10, -5}), 600);
  EXPECT_DOUBLE_EQ(problem->value_at(Point{10, 0}), 600 + 7 * 7 + 1);  // Himmelblau at (4, 2).
  EXPECT_EQ(problem->info().fingerprint, load("10 -5\n", "0 1\n-1 0\n")->info().fingerprint);
  EXPECT_NE(problem->info().fingerprint, load("10 -6\n", "0 1\n-1 0\n")->info().fingerprint);
}

TEST_F(Data, FaultsAreNamedByFileAndLine) {
  EXPECT_THROW_WITH(load("1 2", "0 1\n1"), InputError, "M_6_D2.txt:2: the file ends after 3");
  EXPECT_THROW_WITH(load("1 2", "0 1\n1,0 0"), InputError, "M_6_D2.txt:2: \"1,0\" is not a number");
  EXPECT_THROW_WITH(load("1e+01 2.5", "0 1\n1 0"), InputError, "truncated");
  EXPECT_THROW_WITH(load("1 2", "1 1\n1 0"), InputError, "must be orthogonal");
  EXPECT_THROW_WITH(load("1 200", "0 1\n1 0"), InputError, "lies outside");
  EXPECT_THROW_WITH(make_problem({.name = "wsaic/F1", .data_dir = test::source_dir() / "slurm"}),
                    InputError, "no file shift_data_1.txt");
}

}  // namespace
}  // namespace whalefarm
