#include <gmock/gmock.h>

#include <cmath>

#include "support/files.h"
#include "support/fuzz.h"
#include "whalefarm/experiment/scoring/entry.h"

namespace whalefarm::test {
namespace {

void expect_sound(const ImportedEntry& entry) {
  const ProblemInfo& problem = entry.cells.at(0).problem;
  for (const Solution& solution : entry.runs.at(0).solutions) {
    ASSERT_EQ(solution.x.size(), problem.dimension());
    EXPECT_THAT(solution.x,
                testing::Each(testing::Truly([](double x) { return std::isfinite(x); })));
    if (solution.found_at <= problem.evaluations) continue;
    EXPECT_THAT(entry.warnings, testing::Contains(testing::HasSubstr("above the budget")));
  }
}

void expect_read_or_refused(const std::string& name, const std::string& text) {
  constexpr int kRounds = 400;
  const TempDir folder;
  RandomStream random(next_seed());
  int read = 0;
  for (int round = 0; round < kRounds; ++round) {
    const std::string content = mistyped(text, random);
    SCOPED_TRACE(content);
    folder.write(name, content);
    try {
      expect_sound(import_entry(folder.path(), "mine", std::identity()));
      ++read;
    } catch (const InputError& error) {
      EXPECT_THAT(error.what(), testing::HasSubstr(name));
    }
  }
  EXPECT_GT(read, kRounds / 20);
  EXPECT_LT(read, kRounds);
}

TEST(EntryFuzz, AFileOfCec2013IsReadOrRefusedWithItsName) {
  expect_read_or_refused("problem004run001.dat",
                         "3.0 2.0 = 200 @ 100 0.5 1\n-2.805 3.131 = 199.99 @ 2000 1.5 1\n"
                         "3.0 2.0 = 200 @ 30000 2 -1\n3.584 -1.848 = 199.99 @ 50000 3 0\n");
}

TEST(EntryFuzz, AFileOfCec2026IsReadOrRefusedWithItsName) {
  expect_read_or_refused("pid01 pin01 dim2.csv", "x1,x2,f\n1.25,-2.5,10.125\n3e-1,4.0,-7.5\n");
}

}  // namespace
}  // namespace whalefarm::test
