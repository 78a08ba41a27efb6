// A pod has several ways to take its turns, chosen by its size, dimension and company. Each must
// give the bits of the textbook version.
#include <gtest/gtest.h>

#include <cmath>
#include <deque>

#include "algorithms/driver.h"
#include "plain/algorithms.h"
#include "support/targets.h"
#include "whalefarm/algorithms/parts/pod_convoy.h"

namespace whalefarm::test {
namespace {

struct Landscape {
  const char* name;
  double lower;
  double upper;
  Function in_unit_box;

  Recorded in(std::size_t dimension) const {
    const auto function = [this](Point x) {
      for (double& coordinate : x) coordinate = (coordinate - lower) / (upper - lower);
      return in_unit_box(x);
    };
    return {Bounds::cube(dimension, lower, upper), function, /*lookahead=*/true};
  }
};

double bowl(const Point& x) {
  double sum = 0;
  for (const double coordinate : x) sum += (coordinate - 0.3) * (coordinate - 0.3);
  return sum;
}

double ripples(const Point& x) {
  return bowl(x) + std::sin(40 * x.front()) * std::cos(9 * x.back());
}

// Moves are clipped into the corners, where distances tie.
double dome(const Point& x) { return -bowl(x); }

double terraces(const Point& x) {
  return std::abs(x[0] - 0.5) < 0.1 ? std::nan("")
                                    : std::floor(5 * x[0]) - std::floor(3 * x.back());
}

// Nearly all whales reach the floor, and then have no guide.
double pan(const Point& x) { return std::max(0.0, x[0] - 0.6); }

const std::vector<Landscape> kLandscapes = {
    {"bowl", -100, 100, bowl},
    {"ripples", -5, 5, ripples},
    {"dome", 0, 1, dome},
    {"terraces", -1, 3, terraces},
    {"pan", 0, 1, pan},
    {"distances that underflow", -1e-170, 1e-170, ripples},
    {"distances beyond a float", -1e100, 1e100, ripples},
    {"a box far from zero", 1e9, 1e9 + 1e-3, bowl},
};

template <class Check>
void on_every_target_and_landscape(const Check& check) {
  for (const std::string& target : simd::available_targets()) {
    const ScopedTarget scope(target);
    for (const Landscape& landscape : kLandscapes) {
      SCOPED_TRACE(target + ", " + landscape.name);
      check(landscape);
    }
  }
}

Options restless(std::int64_t population, double attenuation = 0) {
  return {{"population", population},
          {"attenuation", attenuation},
          {"stability_factor", std::int64_t{1}},
          {"fitness_threshold", 1e300},
          {"merge_fraction", 0.0}};
}

void expect_as_textbook(const std::string& algorithm, const Problem& problem,
                        const Options& options, std::uint64_t budget) {
  Driver tuned(algorithm, problem, budget, options, problem.info().dimension());
  const plain::Task task{tuned.options, tuned.search,
                         [&](const Point& x) { return problem.value_at(x); },
                         plain::Arithmetic::kProduct};
  EXPECT_EQ(tuned.finish(), plain::run(algorithm, task).solutions)
      << algorithm << " in " << problem.info().dimension() << " with " << to_string(tuned.options);
}

TEST(Swimming, InFewDimensionsIsAsInTheTextbook) {
  on_every_target_and_landscape([](const Landscape& landscape) {
    for (std::int64_t dimension = 1; dimension <= 8; ++dimension) {
      const Recorded problem = landscape.in(dimension);
      expect_as_textbook("wsa-ic", problem, restless(2 + dimension * dimension / 2), 1'500);
      expect_as_textbook("wsa", problem, {{"population", 12 - dimension}, {"attenuation", 0.1}},
                         500);
    }
  });
}

// Long enough for the ranking to be sorted, go stale and be sorted again.
TEST(Swimming, InALargePodIsAsInTheTextbook) {
  on_every_target_and_landscape([](const Landscape& landscape) {
    expect_as_textbook("wsa-ic", landscape.in(1), restless(256), 5'000);
    expect_as_textbook("wsa-ic", landscape.in(3), restless(263, 0.1), 5'000);
    expect_as_textbook("wsa", landscape.in(9),
                       {{"population", std::int64_t{270}}, {"attenuation", 0.001}}, 3'000);
  });
}

TEST(Swimming, InManyDimensionsIsAsInTheTextbook) {
  on_every_target_and_landscape([](const Landscape& landscape) {
    for (const auto& [dimension, population] : {std::pair(32, 3), {33, 37}, {47, 16}}) {
      const Recorded problem = landscape.in(dimension);
      expect_as_textbook("wsa-ic", problem, restless(population, dimension == 47 ? 0.01 : 0),
                         3'000);
      expect_as_textbook("wsa", problem,
                         {{"population", std::int64_t{population}}, {"attenuation", 0.001}}, 800);
    }
  });
}

// The whales close in by many orders of magnitude, while redrawn ones come from afar.
TEST(Swimming, InManyDimensionsStaysSoUntilTheWhalesHaveMet) {
  const Recorded problem = kLandscapes[0].in(32);
  expect_as_textbook("wsa-ic", problem, restless(40), 150'000);
}

TEST(Swimming, WithTheDefaultAttenuationStaysInTheBox) {
  for (const Landscape& landscape : kLandscapes) {
    const Recorded problem = landscape.in(2);
    for (const Solution& whale : Driver("wsa", problem, 500, {}, 1).finish()) {
      EXPECT_TRUE(whale.x[0] >= landscape.lower && whale.x[0] <= landscape.upper) << landscape.name;
    }
  }
}

TEST(Swimming, ACopyOfAPodGoesOnByItself) {
  for (const std::size_t dimension : {3, 10, 40}) {
    const Recorded problem = kLandscapes[1].in(dimension);
    Evaluator evaluator(problem, 100'000);
    Pod pod({{"population", std::int64_t{9}}, {"intensity", 2.0}}, 0, Pod::Accept::kBetter,
            {problem.search_bounds(), 100'000, 1});
    while (pod.fill(evaluator)) {
    }
    Pod copy = pod;
    const std::vector<Solution> before = pod.whales().solutions();
    while (pod.turn() < 200) pod.swim(evaluator, 200);
    EXPECT_NE(pod.whales().solutions(), before);
    EXPECT_EQ(copy.whales().solutions(), before);
    while (copy.turn() < 200) copy.swim(evaluator, 200);
    EXPECT_EQ(copy.whales().solution(4).x, pod.whales().solution(4).x);
  }
}

std::uint64_t turns_of(const std::vector<PodConvoy::Run>& runs) {
  std::uint64_t turns = 0;
  for (const PodConvoy::Run& run : runs)
    turns += dynamic_cast<PodSearch&>(*run.search).pod().turn();
  return turns;
}

// Returns false if this instruction set has no convoys.
bool expect_convoy_as_alone(const Problem& problem, const Options& options, std::size_t count) {
  constexpr std::uint64_t kBudget = 3'000;
  std::deque<Driver> drivers;
  std::vector<PodConvoy::Run> runs;
  for (std::uint64_t seed = 0; seed < count; ++seed) {
    Driver& driver = drivers.emplace_back("wsa-ic", problem, kBudget, options, seed);
    // They join at different turns.
    while (driver.evaluator.used() < 60 + 40 * seed) driver.step();
    runs.push_back({driver.algorithm.get(), &driver.evaluator});
  }
  if (!PodConvoy::suits(*runs[0].search)) return false;
  while (!runs.empty()) {
    // A short slice of time has room for one step only.
    const std::uint64_t before = turns_of(runs);
    const bool all_go_on = PodConvoy(runs).step();
    if (all_go_on && turns_of(runs) == before) {
      ADD_FAILURE() << "a step of a new convoy took no turn";
      break;
    }
    std::erase_if(runs, [](const PodConvoy::Run& run) { return run.evaluator->exhausted(); });
  }
  for (Driver& driver : drivers) {
    Driver alone("wsa-ic", problem, kBudget, options, driver.search.seed);
    EXPECT_EQ(driver.algorithm->solutions(), alone.finish()) << problem.info().dimension();
    EXPECT_EQ(driver.evaluator.non_finite(), alone.evaluator.non_finite());
  }
  return true;
}

TEST(Swimming, InAConvoyIsAsAlone) {
  int convoys = 0;
  on_every_target_and_landscape([&](const Landscape& landscape) {
    for (std::int64_t dimension = 1; dimension <= 7; ++dimension) {
      const Options options = restless(2 + dimension * dimension / 2, dimension == 3 ? 0.1 : 0);
      convoys += expect_convoy_as_alone(landscape.in(dimension), options, dimension == 2 ? 5 : 8);
    }
  });
  if (convoys == 0) GTEST_SKIP() << "convoys need AVX2";
}

TEST(Swimming, AConvoyLeavesFewLanesIdleWhereFewWhalesHaveAGuide) {
  const auto shallow_pan = [](const Point& x) { return std::max(0.0, bowl(x) - 0.01); };
  const Recorded problem(Bounds::cube(3, 0, 1), shallow_pan, /*lookahead=*/true);
  const Options options{{"population", std::int64_t{60}}, {"stability_factor", std::int64_t{10}}};
  std::deque<Driver> drivers;
  std::vector<PodConvoy::Run> runs;
  for (std::uint64_t seed = 0; seed < kLanes; ++seed) {
    Driver& driver = drivers.emplace_back("wsa-ic", problem, 20'000, options, seed);
    while (driver.evaluator.used() < 2'000) driver.step();
    runs.push_back({driver.algorithm.get(), &driver.evaluator});
  }
  if (!PodConvoy::suits(*runs[0].search)) GTEST_SKIP() << "convoys need AVX2";
  const auto used = [&] {
    std::uint64_t sum = 0;
    for (const Driver& driver : drivers) sum += driver.evaluator.used();
    return sum;
  };
  const std::uint64_t used_before = used();
  const std::uint64_t turns_before = turns_of(runs);
  problem.asked.clear();
  for (PodConvoy convoy(runs); convoy.step();) {
  }
  const std::uint64_t counted = used() - used_before;
  EXPECT_LT(counted, (turns_of(runs) - turns_before) / 2);
  EXPECT_GT(counted, problem.asked.size() * 4 / 5);
}

}  // namespace
}  // namespace whalefarm::test
