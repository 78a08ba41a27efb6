// The parts that hillvallea and wsa-plus are built from.
#include <gmock/gmock.h>

#include <cmath>
#include <numeric>

#include "algorithms/driver.h"
#include "whalefarm/algorithms/parts/amalgam.h"
#include "whalefarm/algorithms/parts/cma_es.h"
#include "whalefarm/algorithms/parts/elite_archive.h"
#include "whalefarm/algorithms/parts/hill_valley.h"
#include "whalefarm/algorithms/parts/hill_valley_clustering.h"
#include "whalefarm/algorithms/parts/scattered_sampler.h"

namespace whalefarm::test {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;

// Minima of 0 at -1 and 1, and a hill of 1 between them.
double double_well(const Point& x) { return (x[0] * x[0] - 1) * (x[0] * x[0] - 1); }
Solution in_well(double x) { return {{x}, double_well({x})}; }

Points random_points(std::size_t dimension, std::size_t count) {
  Points points(dimension, count);
  RandomStream random(dimension);
  for (std::size_t d = 0; d < dimension; ++d) {
    for (std::size_t i = 0; i < count; ++i) points(i, d) = random.uniform();
  }
  return points;
}

TEST(HillValley, StopsAtTheFirstHillAndKeepsThePointsBeforeIt) {
  const Recorded problem({{-2}, {2}}, double_well);
  Evaluator evaluator(problem, 100);
  std::vector<Solution> valley;
  EXPECT_FALSE(same_basin(evaluator, in_well(-1.25), in_well(0.75), {7, 0, &valley}));
  EXPECT_THAT(problem.asked, ElementsAre(Point{-1}, Point{-0.75}, Point{-0.5}));
  EXPECT_EQ(valley.size(), 2);
  EXPECT_TRUE(same_basin(evaluator, in_well(0.5), in_well(1.5)));
  EXPECT_TRUE(same_basin(evaluator, in_well(-1), in_well(1), {.tolerance = 1}));
}

TEST(HillValley, SpreadsWhatIsLeftOfTheBudgetOverTheSegment) {
  const Recorded problem({{-2}, {2}}, double_well);
  Evaluator evaluator(problem, 1);
  EXPECT_FALSE(same_basin(evaluator, in_well(-1), in_well(1)));
  EXPECT_THAT(problem.asked, ElementsAre(Point{0}));
}

TEST(HillValleyClustering, PartsTheWellsAndSparesCloseWorsePointsTheTest) {
  const Recorded problem({{-2}, {2}}, double_well);
  Evaluator evaluator(problem, 100);
  HillValleyClustering clustering(
      {{in_well(1), true}, {in_well(-1.1)}, {in_well(1.2)}, {in_well(-1.3)}, {in_well(1.5)}},
      problem.info().bounds);
  EXPECT_DOUBLE_EQ(clustering.spacing(), 0.8);
  while (!clustering.done()) clustering.place_next(evaluator);
  EXPECT_THAT(clustering.labels(), ElementsAre(0, 1, 0, 1, 0));
  // One point finds the hill, and one joins the third member to the first.
  EXPECT_EQ(evaluator.used(), 2);
  EXPECT_TRUE(clustering.clusters()[0].founded_by_elite);
  EXPECT_FALSE(clustering.clusters()[1].founded_by_elite);
}

TEST(EliteArchive, KeepsOneBestPointPerGlobalBasin) {
  const Recorded problem({{-2}, {2}}, double_well);
  Evaluator evaluator(problem, 100);
  EliteArchive archive(1e-5, 10);
  const auto file = [&](double x) {
    archive.propose(in_well(x), 3);
    return archive.file_next(evaluator);
  };
  EXPECT_TRUE(file(1.1));
  EXPECT_TRUE(file(-1.001)) << "a far better point empties the archive";
  EXPECT_FALSE(file(-1)) << "a better point of the same basin replaces the elite";
  EXPECT_FALSE(file(1.1));
  EXPECT_TRUE(file(1));
  ASSERT_EQ(archive.elites().size(), 2);
  EXPECT_EQ(archive.elites()[0].solution.x, Point{-1});
}

TEST(PointTree, FindsTheNeighboursThatAFullScanFinds) {
  for (const std::size_t dimension : {1, 3, 12}) {
    const Points points = random_points(dimension, 500);
    const PointTree tree(points, Bounds::cube(dimension, 0, 1));
    for (std::size_t limit = 1; limit < points.size(); limit += 23) {
      const Point x = points.point(limit);
      std::vector<std::uint32_t> expected(limit);
      std::iota(expected.begin(), expected.end(), 0);
      std::ranges::sort(expected, {},
                        [&](std::size_t i) { return squared_distance(points.point(i), x); });
      expected.resize(std::min<std::size_t>(limit, 4));
      std::vector<std::uint32_t> found;
      for (const auto& neighbour : tree.nearest(x, 4, limit)) found.push_back(neighbour.index);
      EXPECT_EQ(found, expected);
    }
  }
}

TEST(FarthestFirst, AlwaysPicksThePointWithTheWidestGap) {
  for (const std::size_t dimension : {2, 9}) {
    const Points points = random_points(dimension, 150);
    FarthestFirst picker(points, Bounds::cube(dimension, 0, 1), 7);
    std::vector<double> gaps(points.size(), kWorstValue);
    for (std::size_t picks = 0; picks < points.size(); ++picks) {
      const std::size_t pick = picker.pick();
      ASSERT_EQ(pick, picks == 0 ? 7 : std::ranges::max_element(gaps) - gaps.begin());
      for (std::size_t i = 0; i < points.size(); ++i) {
        gaps[i] = std::min(gaps[i], squared_distance(points.point(i), points.point(pick)));
      }
    }
  }
}

TEST(ScatteredSampler, MostlyAvoidsTheClustersOfTheRoundBefore) {
  const Bounds bounds = Bounds::cube(1, 0, 1);
  RandomStream random(1);
  ScatteredSampler sampler;
  const auto draw_and_label_lower_half = [&] {
    sampler.begin(1, 400);
    while (!sampler.advance(bounds, random)) {
    }
    std::vector<std::int32_t> labels(400);
    for (std::size_t i = 0; i < 400; ++i) labels[i] = sampler.sample()(i, 0) < 0.5 ? 0 : kNoCluster;
    sampler.label(bounds, labels);
    return std::ranges::count(labels, 0);
  };
  EXPECT_THAT(draw_and_label_lower_half(), testing::AllOf(testing::Gt(180), testing::Lt(220)));
  EXPECT_LT(draw_and_label_lower_half(), 100);
}

TEST(Amalgam, ConvergesOnABowlWhateverItsOffset) {
  for (const double offset : {1.0, 1e9}) {
    const auto bowl = [offset](const Point& x) {
      return offset + squared_distance(x, Point{1, 2});
    };
    const Recorded problem(Bounds::cube(2, -5, 5), bowl);
    Evaluator evaluator(problem, 10'000);
    RandomStream random(2);
    Amalgam search({{{-2, 0}, bowl({-2, 0})}}, {12, 0.35, 0.1, 1e-5});
    while (!search.converged()) search.generation(problem.info().bounds, evaluator, random);
    EXPECT_EQ(evaluator.used(), 11 * search.generations());
    EXPECT_LT(search.best().value - offset, 1e-5);
  }
}

TEST(Dense, FactorAndProductsAgreeWithPlainSums) {
  constexpr std::size_t kSize = 11;
  RandomStream random(4);
  dense::Matrix rows(kSize + 2, kSize);
  for (std::size_t i = 0; i < rows.rows(); ++i) {
    std::generate_n(rows[i], kSize, [&] { return random.normal(); });
  }
  dense::Matrix symmetric = dense::Matrix::identity(kSize);
  dense::add_outer_products(0.5, rows, rows, symmetric);
  dense::Matrix upper(kSize, kSize);
  ASSERT_TRUE(dense::factorise(symmetric, upper));
  dense::Matrix product(rows.rows(), kSize);
  dense::multiply_triangular(rows, upper, product);

  for (std::size_t j = 0; j < kSize; ++j) {
    for (std::size_t i = 0; i <= j; ++i) {
      double expected = i == j ? 0.5 : 0;
      double from_factor = 0;
      double plain_product = 0;
      for (std::size_t k = 0; k < rows.rows(); ++k) expected += rows[k][i] * rows[k][j];
      for (std::size_t k = 0; k < kSize; ++k) {
        from_factor += upper[k][i] * upper[k][j];
        plain_product += rows[i][k] * upper[k][j];
      }
      EXPECT_NEAR(from_factor, expected, 1e-12);
      EXPECT_NEAR(product[i][j], plain_product, 1e-12);
    }
  }
  symmetric[9][9] = -1;
  EXPECT_FALSE(dense::factorise(symmetric, upper));
}

TEST(Dense, NormalDeviatesHaveTheRightMoments) {
  std::vector<double> deviates(160'000);
  RandomStream random(6);
  dense::fill_normal(random, deviates);
  std::vector<double> moments(4);
  for (const double x : deviates) {
    for (int k = 0; k < 4; ++k) moments[k] += std::pow(x, k + 1) / 160'000;
  }
  EXPECT_THAT(moments, ElementsAre(DoubleNear(0, 0.01), DoubleNear(1, 0.015), DoubleNear(0, 0.04),
                                   DoubleNear(3, 0.1)));
}

TEST(CmaEs, MovesItsMeanToTheWeightedBetterHalf) {
  RandomStream random(1);
  Points points(1);
  CmaEs strategy({0}, 1e-9, 4);
  strategy.sample(random, points);
  // Steps of 1 and -0.5 deviations, with weights in the ratio log 2.5 to log 1.25.
  strategy.inject(2, {1e-9});
  strategy.inject(0, {-0.5e-9});
  ASSERT_TRUE(strategy.update(std::vector<std::size_t>{2, 0, 1, 3}));
  double sum = 0;
  for (int generation = 0; generation < 10'000; ++generation) {
    strategy.sample(random, points);
    sum += std::accumulate(points.row(0), points.row(0) + 4, 0.0);
  }
  EXPECT_NEAR(sum / 40'000, (0.80416 - 0.5 * 0.19584) * 1e-9, 0.02e-9);
}

// Without its covariance updates, this would take millions of evaluations.
TEST(CmaEs, LearnsARotatedEllipsoid) {
  constexpr std::size_t kDimension = 10;
  const auto ellipsoid = [](const Point& x) {
    const double mirror = 2 * std::accumulate(x.begin(), x.end(), 0.0) / kDimension;
    double sum = 0;
    for (std::size_t d = 0; d < kDimension; ++d) {
      sum += std::pow(1e6, static_cast<double>(d) / 9) * (x[d] - mirror) * (x[d] - mirror);
    }
    return sum;
  };
  CmaEs strategy(Point(kDimension, 1), 0.5, CmaEs::usual_size(kDimension));
  ASSERT_EQ(strategy.size(), 10);
  RandomStream random(3);
  Points points(kDimension);
  std::vector<std::size_t> ranking(strategy.size());
  std::iota(ranking.begin(), ranking.end(), 0);
  for (int generation = 0; generation < 520; ++generation) {
    strategy.sample(random, points);
    std::ranges::sort(ranking, {}, [&](std::size_t i) { return ellipsoid(points.point(i)); });
    ASSERT_TRUE(strategy.update(ranking));
  }
  EXPECT_LT(ellipsoid(points.point(ranking[0])), 1e-10);
}

}  // namespace
}  // namespace whalefarm::test
