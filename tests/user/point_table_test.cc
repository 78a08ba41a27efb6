#include "whalefarm/problems/user/point_table.h"

#include "support/files.h"

namespace whalefarm::test {
namespace {

std::vector<Point> read(const std::string& text) {
  const TempDir folder;
  std::vector<Point> points;
  for (const auto& point : read_point_table(folder.write("optima.csv", text), 2, 5)) {
    points.push_back(point.x);
  }
  return points;
}

TEST(PointTable, ReadsFilesAsPeopleSaveThem) {
  for (const char* text :
       {"3,2\n-2.5,0.125\n", "\xEF\xBB\xBFx1,x2\r\n3,2\r\n-2.5,0.125", "a,b\r3,2\r-2.5,0.125\r",
        "# optima\n\n  3   2\n\n-2.5 1.25e-1 \n",
        "Optima of 2024\n\nX1;X2;\n3;2;\n-2,5;0,125;\n;;\n", "sep=;\n3;2\n-2.5;0.125\n",
        "3\t2\n\u22122.5\t+.125\n", "\"x1\",\"x2\"\n\"3\",\"2\"\n\"-2,5\", \"0,125\"\n",
        "value,x2,x1,note\n0,2,3,\"near, left\"\n0,0.125,-2.5,\n",
        ",x1,x2\n0,3,2\n1,-2.5,0.125\n"}) {
    EXPECT_EQ(read(text), (std::vector<Point>{{3, 2}, {-2.5, 0.125}})) << text;
  }
}

TEST(PointTable, RefusesWhatItCouldMisread) {
  const std::pair<const char*, const char*> cases[] = {
      {"3,2\n1\n", "optima.csv:2: has 1 cells"},
      {"3,5,2,5\n", "optima.csv:1: has 4 cells"},
      {"value,x1,x2\n0,3,5,2\n", "optima.csv:2: has 4 cells, but the header has 3"},
      {"value,x1,x2\n3,5\n", "optima.csv:2: x2 is \"\""},
      {"3.O,2.O\n1,1\n", "optima.csv:1: x1 is \"3.O\""},
      {"nan,nan\n1,1\n", "optima.csv:1: x1 is \"nan\""},
      {"1,1\n#DIV/0!,2\n", "optima.csv:2: x1 is \"#DIV/0!\""},
      {"#N/A,#N/A\n1,1\n", "optima.csv:1: x1 is \"#N/A\""},
      {"1,234;2\n", "x1 is \"1,234\""},
      {"1,5;2.5\n", "x1 is \"1,5\""},
      {"1,1\ntotal,none\n", "optima.csv:2: x1 is \"total\""},
      {"x1,x2,x3\n1,2,3\n", "has a column x3"},
      {"x1,x1\n1,2\n", "exactly one column x1"},
      {"x1,x2\n", "holds no points"},
      {"1,1\n1,2\n1,3\n1,4\n1,5\n1,6\n", "limit of 5 points"}};
  for (const auto& [text, message] : cases) EXPECT_THROW_WITH(read(text), InputError, message);
}

}  // namespace
}  // namespace whalefarm::test
