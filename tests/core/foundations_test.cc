#include <gmock/gmock.h>

#include <cmath>

#include "support/files.h"
#include "whalefarm/core/algorithm.h"
#include "whalefarm/core/random.h"
#include "whalefarm/core/text.h"

namespace whalefarm {
namespace {

using testing::ElementsAre;

TEST(Random, IsSplitMix64) {
  // The first outputs of the published generator from the state 1234567.
  EXPECT_EQ(Random::mix(1234567 + Random::kGamma), 6457827717110365317U);
  EXPECT_EQ(Random::mix(1234567 + 2 * Random::kGamma), 3203168211198807973U);
}

TEST(Random, NeighbouringStreamsAreUniformAndUncorrelated) {
  constexpr int kCount = 100'000;
  double sum = 0;
  double products = 0;
  std::array<int, 7> bins{};
  for (int turn = 0; turn < kCount; ++turn) {
    const double u = Random(1, turn).uniform(0) - 0.5;
    sum += u;
    products += u * (Random(1, turn + 1).uniform(0) - 0.5) + u * (Random(1, turn).uniform(1) - 0.5);
    ++bins.at(Random(2, turn).below(3, bins.size()));
  }
  // Each bound is four standard errors.
  EXPECT_NEAR(sum / kCount, 0, 4 / std::sqrt(12.0 * kCount));
  EXPECT_NEAR(products / kCount, 0, 4 * std::sqrt(2.0 / kCount) / 12);
  for (const int count : bins) EXPECT_NEAR(count, kCount / 7.0, 4 * std::sqrt(kCount * 6 / 49.0));
}

TEST(Random, NormalDeviatesHaveTheirMoments) {
  constexpr int kCount = 100'000;
  RandomStream random(3);
  double squares = 0;
  double fourths = 0;
  for (int i = 0; i < kCount; ++i) {
    const double z = random.normal();
    squares += z * z;
    fourths += z * z * z * z;
  }
  EXPECT_NEAR(squares / kCount, 1, 0.02);
  EXPECT_NEAR(fourths / kCount, 3, 0.13);
}

TEST(Archive, WritesLittleEndianNumbersAndLengths) {
  const std::pair<std::uint16_t, std::string> value{0x0102, "ab"};
  EXPECT_EQ(to_bytes(value), std::string("\2\1\2\0\0\0\0\0\0\0ab", 12));
}

TEST(Archive, RestoresPointsAndRefusesEveryTruncation) {
  const std::string bytes = to_bytes(Points{{1, 2}, {3, 4}, {5, 6}});
  Points restored;
  from_bytes(bytes, restored);
  ASSERT_EQ(restored.size(), 3U);
  EXPECT_THAT(restored.point(2), ElementsAre(5, 6));
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    EXPECT_THROW(from_bytes(bytes.substr(0, size), restored), IoError) << size;
  }
  EXPECT_THROW(from_bytes(bytes + "x", restored), IoError);
}

TEST(Points, KeepTheirContentsAndAlignmentAsTheyGrow) {
  Points points(2);
  for (int i = 0; i < 100; ++i) points.push_back(Point{1.0 * i, -1.0 * i});
  EXPECT_THAT(points.point(7), ElementsAre(7, -7));
  EXPECT_EQ(reinterpret_cast<std::uintptr_t>(points.row(1)) % (kLanes * sizeof(double)), 0U);
}

std::vector<OptionSpec> specs() {
  return {{.name = "size", .default_value = std::int64_t{5}, .min = 1, .max = 100, .setting = "p"},
          {.name = "rate", .default_value = 0.5, .min = 0, .max = 2},
          {.name = "rule", .default_value = "old", .choices = {"old", "new"}}};
}

TEST(Options, AGivenValueBeatsTheProblemsSettingWhichBeatsTheDefault) {
  EXPECT_EQ(to_string(resolve_options("a", specs(), {}, {})), "rate=0.5, rule=old, size=5");
  EXPECT_EQ(resolve_options("a", specs(), {}, {{"p", 9}}).integer("size"), 9);
  const Options given{{"Size", 1e2}, {"rate", std::int64_t{2}}, {"rule", "NEW"}};
  EXPECT_EQ(to_string(resolve_options("a", specs(), given, {{"p", 9}})),
            "rate=2, rule=new, size=100");
}

TEST(Options, ErrorsNameTheOptionTheValueAndTheRule) {
  EXPECT_THROW_WITH(resolve_options("a", specs(), {{"size", 2.5}}, {}), InputError,
                    "a.size is 2.5, but must be a whole number from 1 to 100");
  EXPECT_THROW_WITH(resolve_options("a", specs(), {{"rule", "odd"}}, {}), InputError,
                    "a.rule is \"odd\", but must be one of old, new");
  EXPECT_THROW_WITH(resolve_options("a", specs(), {{"rat", 1.0}}, {}), InputError,
                    "did you mean \"rate\"?");
}

TEST(Text, ParsesWholeFiniteNumbersOnly) {
  EXPECT_EQ(parse_number("+1.5e+002"), 150);
  for (const char* text : {"", "1,5", "1 ", "+-1", "nan", "inf", "1e999"}) {
    EXPECT_FALSE(parse_number(text)) << text;
  }
}

TEST(Text, ReadsFilesInAnyUnicodeEncodingUpToALimit) {
  const test::TempDir dir;
  EXPECT_EQ(read_text_file(dir.write("a", "\xEF\xBB\xBFxy"), 9), "xy");
  EXPECT_EQ(read_text_file(dir.write("b", std::string("\xFF\xFEx\0y\0", 6)), 9), "xy");
  EXPECT_THROW_WITH(read_text_file(dir.write("c", "0123456789"), 9), InputError,
                    "limit of 9 bytes");
  EXPECT_THROW_WITH(read_text_file(dir / "missing", 9), InputError, "missing: cannot open it");
}

// The value of a point is its only coordinate.
class Identity final : public Problem {
 public:
  explicit Identity(bool lookahead) : Problem({}), lookahead_(lookahead) {}
  void evaluate(const Points& points, double* values) const override {
    std::copy_n(points.row(0), points.size(), values);
  }
  bool allows_lookahead() const override { return lookahead_; }
  const Bounds& search_bounds() const override { return bounds_; }

 private:
  Bounds bounds_ = Bounds::cube(1, 0, 1);
  bool lookahead_;
};

TEST(Evaluator, HoldsTheBudgetAndCountsValuesThatAreNotFinite) {
  const Identity problem(false);
  Evaluator evaluator(problem, 4);
  const auto values = evaluator.evaluate(Points{{2}, {std::nan("")}, {-kWorstValue}});
  EXPECT_THAT(Point(values.begin(), values.end()), ElementsAre(2, kWorstValue, kWorstValue));
  EXPECT_EQ(evaluator.non_finite(), 2U);
  EXPECT_EQ(evaluator.window(), 1U);
  EXPECT_THROW(evaluator.evaluate(Points{{1}, {1}}), std::logic_error);
  EXPECT_EQ(evaluator.remaining(), 1U);
}

TEST(Evaluator, CountsOnlyTheUsedPartOfALookahead) {
  const Identity problem(true);
  Evaluator evaluator(problem, 100);
  std::array<double, kLanes> values{};
  evaluator.peek(Points{{1}, {std::nan("")}, {3}, {std::nan("")}}, values.data());
  evaluator.count(3);
  EXPECT_EQ(values[1], kWorstValue);
  EXPECT_EQ(evaluator.used(), 3U);
  EXPECT_EQ(evaluator.non_finite(), 1U);
}

TEST(Evaluator, WindowsEndAtMarksWhichAreReportedAsTheyArePassed) {
  const Identity problem(true);
  Evaluator evaluator(problem, 16);
  std::vector<std::uint64_t> reported;
  evaluator.watch({3, 4, 16}, [&](std::uint64_t mark) {
    EXPECT_EQ(evaluator.used(), mark);
    reported.push_back(mark);
  });
  std::vector<std::size_t> windows;
  while (!evaluator.exhausted())
    evaluator.evaluate(Points(1, windows.emplace_back(evaluator.window())));
  EXPECT_THAT(windows, ElementsAre(3, 1, 8, 4));
  EXPECT_THAT(reported, ElementsAre(3, 4));
}

}  // namespace
}  // namespace whalefarm
