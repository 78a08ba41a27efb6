// What users' programs print, and the points that users list.
#include <gmock/gmock.h>

#include <cmath>
#include <regex>

#include "support/files.h"
#include "support/fuzz.h"
#include "whalefarm/core/error.h"
#include "whalefarm/problems/user/number_lines.h"
#include "whalefarm/problems/user/point_table.h"

namespace whalefarm::test {
namespace {

// By a grammar, where the product goes word by word. Null unless the line is two numbers.
std::optional<Point> two_numbers_in(const std::string& line) {
  static const std::string number =
      R"(([-+]?(?:(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d+)?|nan|inf)|na),?)";
  static const std::regex two("[ \t\r]*" + number + "[ \t\r]+" + number + "[ \t\r]*");
  std::smatch match;
  if (!std::regex_match(line, match, two)) return std::nullopt;
  const auto value = [](std::string word) {
    std::ranges::replace(word, 'd', 'e');
    return word == "na" ? std::nan("") : std::strtod(word.c_str(), nullptr);
  };
  return Point{value(match[1]), value(match[2])};
}

TEST(AnswerFuzz, ALineGivesTheNumbersThatItSpellsOrIsRefused) {
  RandomStream random(next_seed());
  int read = 0;
  for (int round = 0; round < 3'000; ++round) {
    const std::string line = mistyped("-12.5e-3 400.75", random);
    if (line.find('\n') != std::string::npos) continue;  // That would have ended it.
    Point outputs(2);
    const bool refused = read_answer(line, outputs).has_value();
    const std::optional<Point> expected = two_numbers_in(line);
    ASSERT_EQ(refused, !expected) << testing::PrintToString(line);
    if (!expected) continue;
    ASSERT_THAT(outputs, testing::Pointwise(testing::NanSensitiveDoubleEq(), *expected)) << line;
    ++read;
  }
  EXPECT_GT(read, 200);
}

TEST(PointTableFuzz, AFileGivesWholePointsOrIsRefusedWithItsName) {
  const char* const tables[] = {"x1,x2\n3.5,2\n-2.5,0.125\n", "3;2\r\n-2,5;0,125\r\n",
                                "# optima\nvalue x2 x1\n0 2 3\n1e-9 0.125 -2.5\n"};
  const TempDir folder;
  RandomStream random(next_seed());
  int read = 0;
  for (int round = 0; round < 1'500; ++round) {
    const std::string text = mistyped(tables[round % std::size(tables)], random);
    try {
      for (const PlacedPoint& point : read_point_table(folder.write("optima.csv", text), 2, 5)) {
        ASSERT_EQ(point.x.size(), 2U) << text;
        EXPECT_TRUE(std::isfinite(point.x[0]) && std::isfinite(point.x[1])) << text;
      }
      ++read;
    } catch (const InputError& error) {
      EXPECT_THAT(error.what(), testing::HasSubstr("optima.csv")) << text;
    }
  }
  EXPECT_GT(read, 100);
}

}  // namespace
}  // namespace whalefarm::test
