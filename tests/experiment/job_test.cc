#include "whalefarm/experiment/job/job.h"

#include <gmock/gmock.h>

#include <set>

#include "support/files.h"
#include "whalefarm/experiment/cell.h"
#include "whalefarm/experiment/duration.h"
#include "whalefarm/problems/registry.h"

namespace whalefarm {
namespace {

using ::testing::ElementsAre;

class JobFile : public ::testing::Test {
 protected:
  Job load(const std::string& text) { return load_job(folder_.write("study.toml", text)); }

  std::vector<std::string> described(const std::string& text) {
    std::vector<std::string> names;
    for (const Cell& cell : load(text).cells) names.push_back(describe(cell));
    return names;
  }

  test::TempDir folder_;
};

const std::string kWsaOnF1 = "runs = 3\nalgorithms = 'wsa'\n[[problems]]\nname = 'wsaic/F1'\n";
const std::string kOwnProblem = "runs = 3\nalgorithms = 'wsa'\n[[problems]]\nname = 'mine'\n";

TEST_F(JobFile, ShortFormTakesTheSuitesDefaults) {
  const Job job = load("runs = 51\nalgorithms = ['wsa-ic', 'wsa']\nproblems = ['wsaic']");
  ASSERT_EQ(job.cells.size(), 40U);
  const Cell& cell = job.cells.at(10);
  EXPECT_EQ(describe(cell), "wsa-ic on wsaic/F6 (D=4)");
  EXPECT_EQ(cell.problem.evaluations, 30'000'000U);
  EXPECT_EQ(cell.options.at("population"), "50");
  EXPECT_EQ(cell.planned_runs, 51U);
  EXPECT_EQ(cell.seed, 1U);
}

TEST_F(JobFile, ListsSweepAndNameTheirCells) {
  EXPECT_THAT(
      described(R"(runs = 1
      problems = [{name = "wsaic/F1", dimension = [2, 3]}]
      algorithms = [{name = "wsa-ic", stability_factor = [20, 1e2], population = 9},
                    {name = "wsa", label = "plain"}])"),
      ElementsAre("wsa-ic(stability_factor=20) on wsaic/F1 (D=2)",
                  "wsa-ic(stability_factor=100) on wsaic/F1 (D=2)", "plain on wsaic/F1 (D=2)",
                  "wsa-ic(stability_factor=20) on wsaic/F1 (D=3)",
                  "wsa-ic(stability_factor=100) on wsaic/F1 (D=3)", "plain on wsaic/F1 (D=3)"));
  EXPECT_THAT(described(R"(runs = 1
      problems = "wsaic/F1"
      algorithms = ["wsa", {name = "wsa", intensity = 1.5}])"),
              ElementsAre("wsa on wsaic/F1 (D=5)", "wsa(intensity=1.5) on wsaic/F1 (D=5)"));
}

TEST_F(JobFile, ReadsAUsersObjective) {
  folder_.write("table.txt", "1");
  const Job job = load(kOwnProblem + R"(command = ["cat"]
      bounds = [-6, 6]
      dimension = 2
      maximize = true
      optimum_value = 3
      optima = [[1, 2]]
      timeout = "2m"
      depends_on = "table.txt")");
  const UserObjective user = job.cells.at(0).spec.user.value_or(UserObjective{});
  EXPECT_EQ(user.bounds, Bounds::cube(2, -6, 6));
  EXPECT_TRUE(user.maximize);
  EXPECT_EQ(user.optimum_value, 3);
  EXPECT_THAT(user.optima, ElementsAre(Point{1, 2}));
  EXPECT_EQ(user.timeout, 120);
  EXPECT_THAT(user.depends_on, ElementsAre("table.txt"));
  EXPECT_TRUE(std::filesystem::equivalent(user.directory, folder_.path()));
}

TEST_F(JobFile, MarksLineEndsAndLetterCaseChangeNothing) {
  const std::uint64_t id = load(kWsaOnF1).cells.at(0).id;
  for (const char* text :
       {"\xEF\xBB\xBFruns = 3\r\nalgorithms = 'wsa'\r\nproblems = 'wsaic/F1'\r\n",
        "runs = 3\ralgorithms = 'wsa'\rproblems = 'wsaic/F1'\r",
        "Runs = 3.0\nALGORITHMS = ['WSA']\n[[Problems]]\nName = 'WSAIC/f1'"}) {
    EXPECT_EQ(load(text).cells.at(0).id, id) << text;
  }
}

TEST_F(JobFile, OnlyWhatDecidesTheResultsIsPartOfAnIdentity) {
  const std::uint64_t id = load(kWsaOnF1).cells.at(0).id;
  EXPECT_EQ(load(R"(runs = 9
      algorithms = ["wsa-ic", {name = "wsa", label = "mine", intensity = 2}]
      problems = ["wsaic/F2", "wsaic/F1"])")
                .cells.at(3)
                .id,
            id);
  std::set<std::uint64_t> ids = {id, load("seed = 2\n" + kWsaOnF1).cells.at(0).id};
  for (const char* line :
       {"dimension = 2", "instance = 2", "evaluations = 1e5", "population = 9", "accuracy = 0.1"}) {
    ids.insert(load(kWsaOnF1 + line).cells.at(0).id);
  }
  EXPECT_EQ(ids.size(), 7U);
}

// Stored runs are found by these numbers, so no release may change them.
TEST(Identity, IsTheSameInEveryRelease) {
  const AlgorithmEntry entry{
      .name = "mine", .revision = 3, .summary = "", .options = {{"rate", 0.5}}};
  const ProblemSpec spec{.name = "square", .evaluations = 1000, .accuracy = 1e-6, .user = [] {
                           UserObjective user;
                           user.expression = "x1^2";
                           user.bounds = Bounds::cube(1, -1, 1);
                           return user;
                         }()};
  const Cell cell = make_cell({&entry}, spec, *make_problem(spec), 7);
  EXPECT_EQ(cell.id, 6742033737793412430U);
  EXPECT_EQ(seed_of({cell.id, 2}), 14785455626515219946U);
}

TEST_F(JobFile, MistakesNameTheirPlaceAndCause) {
  const std::string f1 = "runs = 1\nproblems = 'wsaic/F1'\n";
  const std::string wsa = "runs = 1\nalgorithms = 'wsa'\n";
  const std::vector<std::pair<std::string, std::string>> mistakes = {
      {"", "study.toml: runs is missing"},
      {"runs = = 1", "study.toml:1:8: not valid TOML"},
      {"rnus = 1", R"(study.toml:1: unknown key "rnus"; did you mean "runs"?)"},
      {"runs = 0", "study.toml:1: runs is 0, but must be a whole number from 1"},
      {"runs = 2.5", "runs is 2.5, but must be a whole number"},
      {"runs = nan", "runs is nan, but must be a whole number"},
      {"runs = '3'", R"(runs is "3", but must be a whole number)"},
      {"runs = 1\nRUNS = 2", "study.toml:2: runs is given twice"},
      {kWsaOnF1 + "seed = 2", "study.toml:5: seed applies to the whole job"},
      {kWsaOnF1 + "evalutions = 9", R"(:5: unknown key "evalutions"; did you mean "evaluations"?)"},
      {kWsaOnF1 + "evaluations = 10", "evaluations is 10, but must be at least the population"},
      {kWsaOnF1 + "accuracy = 0", ":5: accuracy is 0, but must be a number above 0"},
      {kWsaOnF1 + "maximize = true", ":5: maximize is only for a problem with an expression"},
      {"data_dir = 'nowhere'\n" + kWsaOnF1, ":1: the data folder"},
      {"data_dir = '.'\n" + kWsaOnF1, "shift_data_1.txt"},
      {"checkpoint_interval = 'soon'\n" + kWsaOnF1, R"(:1: checkpoint_interval is "soon")"},
      {f1 + "algorithms = []", ":3: algorithms is an empty list"},
      {f1 + "algorithms = ['wsa-ik']", R"(:3: unknown algorithm "wsa-ik"; did you mean "wsa-ic"?)"},
      {f1 + "algorithms = ['wsa', 'WSA']", R"(the algorithm "wsa" appears twice)"},
      {f1 + "algorithms = ['wsa', {name = 'wsa', label = 'b'}]", "has the same settings as wsa"},
      {f1 + "[[algorithms]]\nname = 'wsa'\npopulation = [9, 1]", ":5: wsa.population is 1, but"},
      {f1 + "[[algorithms]]\nname = 'a'\nplugin = 'missing.so'", "study.toml:5: "},
      {wsa + "problems = ['wsaic/F21']", R"(:3: unknown problem "wsaic/F21")"},
      {wsa + "problems = ['wsaic', 'wsaic/F2']", "wsaic/F2 appears twice"},
      {wsa + "[[problems]]\nname = 'wsaic/F6'\ndimension = 5", "wsaic/F6: dimension is 5, but"},
      {kOwnProblem + "bounds = [[0, 1]]", "exactly one of expression, equations, fit, library"},
      {kOwnProblem + "expression = 'x1'", ":3: bounds is missing"},
      {kOwnProblem + "expression = 'x1'\nbounds = [[1, 0]]", "the bounds of x1 are [1, 0]"},
      {kOwnProblem + "expression = 'x1'\nbounds = [[0, nan]]", ":6: the upper bound of x1 is nan"},
      {kOwnProblem + "command = 'python3 f.py'", "must be a list of arguments"},
  };
  for (const auto& [text, message] : mistakes) {
    SCOPED_TRACE(text);
    EXPECT_THROW_WITH(load(text), InputError, message);
  }
}

TEST_F(JobFile, RefusesWhatIsPastALimit) {
  std::string values = "[2";
  for (int value = 3; value < 100; ++value) values += "," + std::to_string(value);
  const std::vector<std::pair<std::string, std::string>> excesses = {
      {"runs = 1e5\nalgorithms = 'wsa'\nproblems = 'wsaic'", "the job has 2000000 tasks"},
      {kWsaOnF1 + "dimension = 2001", "from 1 to 2000"},
      {kWsaOnF1 + "population = 100001", "from 1 to 100000"},
      {kWsaOnF1 + "dimension = 200\npopulation = 1e5", "population times dimension"},
      {kWsaOnF1 + "#" + std::string(1 << 20, '.'), "larger than the limit"},
      {"runs = " + std::string(100'000, '['), "not valid TOML"},
      {fmt::format("runs = 1\nproblems = 'wsaic'\n[[algorithms]]\nname = 'wsa'\n"
                   "population = {0}]\nintensity = {0}]\nattenuation = {0}]",
                   values),
       "past the limit of 100000 pairs"},
  };
  for (const auto& [text, message] : excesses) EXPECT_THROW_WITH(load(text), InputError, message);
}

TEST(Duration, ReadsTheUsualForms) {
  for (const auto& [text, seconds] : {std::pair{"90", 90},
                                      {"45s", 45},
                                      {"90m", 5400},
                                      {"1.5H", 5400},
                                      {"1h 30min", 5400},
                                      {"2d", 172800},
                                      {"01:02:03", 3723},
                                      {"1-00:00:01", 86401}}) {
    EXPECT_EQ(parse_duration(text), seconds) << text;
  }
  for (const char* text : {"", "m", "-5", "5x", "5ms", "10:30", "30m1h", "inf"}) {
    EXPECT_EQ(parse_duration(text), std::nullopt) << text;
  }
}

TEST(Duration, ShowsTwoUnits) {
  EXPECT_EQ(format_duration(0.254), "0.25 s");
  EXPECT_EQ(format_duration(59.7), "1 min 0 s");
  EXPECT_EQ(format_duration(7199), "2 h 0 min");
  EXPECT_EQ(format_duration(190'000), "2 d 5 h");
}

TEST(Shard, PartsCoverEachRunOnceAndAreEven) {
  for (const std::uint64_t cell : {0UL, 5UL, ~0UL}) {
    std::vector<int> sizes(4);
    for (std::uint32_t run = 1; run <= 12; ++run) {
      int owners = 0;
      for (std::uint32_t index = 1; index <= 4; ++index) {
        if (!Shard{index, 4}.contains({cell, run})) continue;
        ++owners;
        ++sizes[index - 1];
      }
      EXPECT_EQ(owners, 1);
    }
    EXPECT_THAT(sizes, ElementsAre(3, 3, 3, 3));
  }
}

}  // namespace
}  // namespace whalefarm
