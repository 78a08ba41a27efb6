#include "whalefarm/core/portable_math.h"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "whalefarm/core/random.h"

namespace whalefarm {
namespace {

TEST(PortableMath, AgreesWithLibm) {
  RandomStream random(1);
  for (int i = 0; i < 20'000; ++i) {
    const double x = random.uniform(-700, 700);
    ASSERT_NEAR(portable::exp(x) / std::exp(x), 1, 5e-16) << x;
    ASSERT_NEAR(portable::log(std::exp(x)), std::log(std::exp(x)), 5e-16 * std::abs(x)) << x;
    const long double angle = std::numbers::pi_v<long double> * x;
    ASSERT_NEAR(portable::sin_pi(x), static_cast<double>(std::sin(angle)), 7e-16) << x;
    ASSERT_NEAR(portable::cos_pi(x), static_cast<double>(std::cos(angle)), 7e-16) << x;
  }
}

TEST(PortableMath, EdgesAreExact) {
  EXPECT_EQ(portable::exp(0), 1);
  EXPECT_EQ(portable::exp(-1e300), 0);
  EXPECT_EQ(portable::exp(1e300), INFINITY);
  EXPECT_EQ(portable::log(1), 0);
  EXPECT_EQ(portable::log(0), -INFINITY);
  EXPECT_TRUE(std::isnan(portable::log(-1)));
  EXPECT_EQ(portable::pow(0, 2), 0);
  EXPECT_EQ(portable::pow(0, 0), 1);
  EXPECT_EQ(portable::cos_pi(3), -1);
}

}  // namespace
}  // namespace whalefarm
