#include <gmock/gmock.h>

#include <cmath>
#include <numeric>

#include "support/files.h"
#include "support/targets.h"
#include "whalefarm/core/random.h"
#include "whalefarm/simd/moves.h"
#include "whalefarm/simd/selector.h"

namespace whalefarm::simd {
namespace {

using testing::ElementsAre;

class Kernels : public testing::TestWithParam<std::string> {
 protected:
  // The member that member `own` chooses.
  static Member chosen(Rule rule, const Points& points, const Point& keys, Member own) {
    const Turns turn{.count = 1, .member = {{own}}};
    Points chooser(points.dimension(), kLanes);
    Lanes<double> key{};
    gather_members(turn, {points, keys.data()}, chooser, key);
    Choice choice{};
    choose(rule, turn, {chooser, key.data()}, {points, keys.data()}, choice);
    return choice.member[0];
  }

 private:
  test::ScopedTarget scope_{GetParam()};
};

TEST_P(Kernels, TheGuideIsTheNearestWithAStrictlyLowerValue) {
  const Points points = {{0, 0}, {1, 0}, {0, -3}, {3, 0}, {9, 9}};
  const Point values = {5, 5, 4, 1, 1};
  EXPECT_EQ(chosen(Rule::kNearestLower, points, values, 0), 2);  // A tie with 3, at distance 3.
  EXPECT_EQ(chosen(Rule::kNearestLower, points, values, 1), 3);
  EXPECT_EQ(chosen(Rule::kNearestLower, points, values, 4), 4);  // None.
}

TEST_P(Kernels, TheSteepestFallWinsOrElseTheGentlestRise) {
  const Points points = {{0}, {0}, {1}, {4}, {-10}};
  const Point values = {10, -99, 8, 0, -10};
  EXPECT_EQ(chosen(Rule::kSteepest, points, values, 0), 3);  // Slopes none, 2, 2.5 and 2.
  EXPECT_EQ(chosen(Rule::kSteepest, points, values, 1), 4);
  EXPECT_EQ(chosen(Rule::kSteepest, {{1}, {1}}, {2, 1}, 0), 0);
}

TEST_P(Kernels, ABlockEndsAtTheFirstTurnThatAnEarlierMoveAffects) {
  const Points whales = {{0}, {10}, {20}, {30}};
  const Lanes<double> values = {{9, 9, 9, 9}};
  const Turns turns{.count = 4, .member = {{0, 1, 2, 3}}};
  const Choice guides{.member = {{7, 7, 7, 1}}, .cost = {{4, 4, 4, 400}}};
  const auto valid = [&](LaneSet movers, double to, double value) {
    const Lanes<double> new_values = {{value, value}};
    return unaffected(Rule::kNearestLower, turns, {whales, values.data()}, guides,
                      {movers, turns.member, {{{to}, {to}}, new_values.data()}});
  };
  EXPECT_EQ(valid(0b00, 21, 1), 4U);
  EXPECT_EQ(valid(0b01, 21, 1), 2U);  // It comes nearer to whale 2 than that one's guide,
  EXPECT_EQ(valid(0b01, 21, 9), 4U);  // but here it is no better.
  EXPECT_EQ(valid(0b10, 99, 1), 3U);  // Whale 3's guide leaves.
}

TEST_P(Kernels, SelectionEqualsAStableSortWhateverTheHint) {
  RandomStream random(5);
  for (int round = 0; round < 2'000; ++round) {
    const std::size_t length = 2 + random.below(150);
    const std::size_t count = 1 + random.below(length - 1);
    const std::size_t levels = 1 + random.below(round % 2 == 0 ? 5 : 1'000);
    Selector selector(length);
    double* row = selector.row();
    std::fill_n(row, padded(length), HUGE_VAL);
    std::generate_n(row, length, [&] { return static_cast<double>(random.below(levels)); });
    std::vector<Member> order(length);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](Member i) { return row[i]; });

    std::vector<Member> places(count + kLanes);
    const double border = selector.select(count, row[random.below(length)], places.data());
    ASSERT_LE(row[order[count - 1]], border);
    ASSERT_GE(row[order[count]], border);
    order.resize(count);
    places.resize(count);
    std::ranges::sort(order);
    ASSERT_EQ(places, order) << round;
  }
}

TEST_P(Kernels, MassesRunFromTheBestValueToTheWorst) {
  const Point values = {3, 1, 5, 2};
  const Turns turns{.count = 2, .member = {{0, 1}}};
  const Choice nearest[] = {{.member = {{2, 0}}, .cost = {{4, 4}}},
                            {.member = {{3, 3}}, .cost = {{16, 25}}}};
  Pull pulls[2] = {};
  EXPECT_EQ(weigh_by_gravity(turns, values.data(), 10, nearest, pulls) & 0b11, 0b10U);
  EXPECT_EQ(pulls[0].weight[0], 0);
  EXPECT_DOUBLE_EQ(pulls[1].weight[0], 10 * 1.0 / 4);
  EXPECT_DOUBLE_EQ(pulls[1].weight[1], 10 * 0.5 / 5);
}

TEST_P(Kernels, AParticleIsSlowedToHalfTheWidthAndReentersWithinAQuarter) {
  Motion swarm = Motion::at_rest({{6, 1}});
  swarm.velocities.set(0, Point{30, -4});
  Motion next = swarm;
  fly({.count = 1, .seed = 9}, swarm, swarm.positions, {}, {.inertia = 0.5, .reenter = true},
      Bounds::cube(2, 0, 8), next);
  EXPECT_THAT(next.velocities.point(0), ElementsAre(4, -2));
  const Random random(9, 0);
  EXPECT_THAT(next.positions.point(0),
              ElementsAre(8 - 2 * random.uniform(0), 2 * random.uniform(1)));
}

TEST_P(Kernels, TheExponentialIsWithinTwoUnitsInTheLastPlace) {
  RandomStream random(6);
  for (int i = 0; i < 10'000; ++i) {
    const double x = random.uniform(-700, 700);
    ASSERT_NEAR(exp_of(x) / std::exp(x), 1, 4.5e-16) << x;
  }
  EXPECT_EQ(exp_of(-1e300), 0);
}

INSTANTIATE_TEST_SUITE_P(EveryTarget, Kernels, testing::ValuesIn(available_targets()),
                         [](const auto& target) { return target.param; });

TEST(Targets, AnUnknownNameListsThoseAvailable) {
  EXPECT_THROW_WITH(use_target("mmx"), InputError, available_targets().back());
}

}  // namespace
}  // namespace whalefarm::simd
