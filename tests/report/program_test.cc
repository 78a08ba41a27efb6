#include <gmock/gmock.h>

#include <algorithm>
#include <csignal>
#include <regex>

#include "report/made_up.h"
#include "support/process.h"

namespace whalefarm::test {
namespace {

namespace fs = std::filesystem;

using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;

constexpr const char* kMixedJob = R"(
runs = 6
algorithms = ["wsa", "wsa-ic", {name = "ncde", population = [10, 20]}]
[[problems]]
name = ["wsaic/F6", "cec2013/F4"]
evaluations = 8000
[[problems]]
name = "twin peaks"
expression = "3 - (x1^2 - 1)^2 - x2^2"
bounds = [[-2, 2], [-1, 1]]
maximize = true
evaluations = 8000
)";

class ReportProgram : public ::testing::Test {
 protected:
  ProcessResult expect_exit(int code, const Command& command,
                            const std::vector<std::string>& environment = {}) const {
    ProcessResult result = run(command, {.directory = dir_.path(), .environment = environment});
    EXPECT_EQ(result.exit_code, code) << result.out << result.err;
    return result;
  }

  ProcessResult report(Command arguments, int code = 0) const {
    arguments.insert(arguments.begin(), program("whalefarm-report"));
    return expect_exit(code, arguments);
  }

  void farm(const std::string& job, const std::string& file,
            const std::string& shard = "1/1") const {
    expect_exit(0, {program("whalefarm"), "run", dir_.write("job.toml", job), "-o", file, "--shard",
                    shard});
  }

  void check(Command arguments) const {
    arguments.insert(arguments.begin(), {kPython, source_dir() / "tests/report/check_report.py"});
    expect_exit(0, arguments);
  }

  std::string text(const std::string& name) const { return read_file(dir_ / name); }

  static bool has(const std::string& tool) {
    return run({"sh", "-c", "command -v " + tool}).exit_code == 0;
  }

  // Labels and values that could break a format or a scale, and enough of them to split tables.
  Command write_awkward_results() const {
    Command labels = {"=1+2",          "<u>a&amp;b</u>", "50%s_of_#1^{x}~$",      "it's \"q\" \\n",
                      "`touch ran`@x", "[é|β*鲸]--",     "&#x41;</title>\\U+0041"};
    const std::vector<double> values = {0, 1e-300, 1e-9, 3, 1e300, 20.5, 0};
    MadeUp made;
    made.results.job_texts = {"# </pre><script>"};
    for (const char* problem : {"../<u>p_1 `touch ran`", "$&%", "&%$"}) {
      for (std::size_t i = 0; i < labels.size(); ++i) {
        made.add(labels[i], four_wells(problem), {{4, values[i]}, {2, values[i] * 2}, {0}});
      }
      made.fail("<script>\xff");
    }
    made.add(labels[0], four_wells("all zero"), {{4}, {4}});
    made.add(labels[0], four_wells("constant"), {{1, 20}, {1, 20}});
    made.add(labels[0], four_wells("no value"), {{0}});
    made.add(labels[0], four_wells("not begun"), {}).planned_runs = 3;
    write_results(dir_ / "awkward.h5", made.results);
    return labels;
  }

  static constexpr const char* kPython = "/usr/bin/python3";
  TempDir dir_;
};

TEST_F(ReportProgram, WritesTheDocumentedColumnsAndAgreesWithSciPy) {
  farm(kMixedJob, "r.h5");
  const ProcessResult printed =
      report({"r.h5", "-o", "out", "--no-figures", "--solutions", "s.csv"});
  EXPECT_THAT(printed.out, HasSubstr("twin peaks: 2 distinct optima"));
  EXPECT_THAT(text("out/runs.csv"), StartsWith("algorithm,problem,dimension,run,status,evaluations,"
                                               "optima_found,best_error,quality,seconds,"));
  EXPECT_THAT(text("out/summary.csv"),
              StartsWith("algorithm,problem,dimension,runs,sr,anof,anof_sd,"
                         "peak_ratio,quality,quality_sd,"));
  EXPECT_THAT(text("out/tests.csv"),
              StartsWith("problem,dimension,metric,reference,algorithm,test,statistic,p,symbol,"));
  // What is printed does not depend on how much was read for the files.
  EXPECT_EQ(report({"r.h5"}).out, printed.out);

  const Results results = read_results(dir_ / "r.h5");
  const auto solutions = read_plain_csv(dir_ / "s.csv");
  std::size_t stored = 0;
  for (const RunRecord& record : results.runs) stored += record.solutions.size();
  ASSERT_EQ(solutions.size(), stored);
  EXPECT_EQ(std::stod(solutions[0][4]), results.runs[0].solutions[0].value);
  EXPECT_EQ(std::stod(solutions[0][10]), results.runs[0].solutions[0].x[3]);

  REQUIRE_OR_SKIP(run({kPython, "-c", "import scipy"}).exit_code == 0, "needs SciPy");
  check({"statistics", "out"});
}

TEST_F(ReportProgram, DrawsEveryKindOfFigureAndClearsOnlyItsOwnOldFiles) {
  REQUIRE_OR_SKIP(has("gnuplot"), "needs gnuplot");
  farm(kMixedJob, "r.h5");
  dir_.write("out/figures/mine.txt", "kept");
  EXPECT_THAT(report({"r.h5", "-o", "out"}).err, Not(HasSubstr("gnuplot")));
  for (const std::string name :
       {"quality-wsaic-F6", "convergence-wsaic-F6", "optima-wsaic-F6", "landscape-twin-peaks",
        "landscape-cec2013-F4", "sweep-ncde", "anytime", "critical-difference-optima"}) {
    EXPECT_THAT(text("out/figures/" + name + ".pdf"), StartsWith("%PDF"));
    // Each script must work alone, for restyling.
    EXPECT_TRUE(fs::remove(dir_ / ("out/figures/" + name + ".svg")));
    run({"gnuplot", "-d", name + ".gp"}, {.directory = dir_ / "out/figures"});
    EXPECT_THAT(text("out/figures/" + name + ".svg"), HasSubstr("</svg>"));
  }
  EXPECT_THAT(text("out/index.html"), Not(HasSubstr("No ground is drawn")));

  report({"r.h5", "-o", "out", "--problem", "F6", "--algorithm", "wsa", "--accuracy", "0.1"});
  for (const std::string name : {"anytime", "optima-wsaic-F6"}) {
    EXPECT_THAT(text("out/figures/" + name + ".svg"), HasSubstr("as recorded at 1e-08"));
  }
  EXPECT_TRUE(fs::exists(dir_ / "out/figures/quality-wsaic-F6.svg"));
  EXPECT_FALSE(fs::exists(dir_ / "out/figures/landscape-twin-peaks.svg"));
  EXPECT_FALSE(fs::exists(dir_ / "out/tables/friedman.tex"));
  EXPECT_EQ(text("out/figures/mine.txt"), "kept");
}

TEST_F(ReportProgram, LabelsEachPowerOfTenOnceOnAShortAxis) {
  REQUIRE_OR_SKIP(has("gnuplot"), "needs gnuplot");
  farm(R"(runs = 2
algorithms = "wsa-ic"
problems = {name = "wsaic/F6", evaluations = 2e5})",
       "r.h5");
  report({"r.h5", "-o", "out"});
  const std::string svg = text("out/figures/optima-wsaic-F6.svg");
  const std::regex power(">10</tspan><tspan[^>]*>(\\d+)<");
  const std::vector<std::string> powers(
      std::sregex_token_iterator(svg.begin(), svg.end(), power, 1), std::sregex_token_iterator());
  EXPECT_THAT(powers, ::testing::ElementsAre("4", "5"));
}

TEST_F(ReportProgram, KeepsLabelsAsTextOnThePageAndInTheFigures) {
  REQUIRE_OR_SKIP(has("gnuplot") && has(kPython), "needs gnuplot and Python");
  Command arguments = write_awkward_results();
  EXPECT_THAT(report({"awkward.h5", "-o", "out"}).err, Not(HasSubstr("gnuplot")));
  EXPECT_FALSE(fs::exists(dir_ / "out/figures/ran"));
  arguments.insert(arguments.begin(), {"text", "out"});
  check(arguments);
}

TEST_F(ReportProgram, WritesLatexThatCompilesAndFitsThePage) {
  REQUIRE_OR_SKIP(has("pdflatex") && run({"kpsewhich", "booktabs.sty"}).exit_code == 0,
                  "needs pdflatex and booktabs");
  write_awkward_results();
  farm(kMixedJob, "r.h5");
  for (const char* file : {"awkward.h5", "r.h5"}) {
    report({file, "-o", "out", "--no-figures", "--as-published"});
    const ProcessResult latex =
        run({"pdflatex", "-interaction=nonstopmode", "-halt-on-error", "tables"},
            {.directory = dir_ / "out"});
    EXPECT_EQ(latex.exit_code, 0) << latex.out;
    EXPECT_THAT(latex.out, Not(::testing::ContainsRegex("Overfull|too large")));
  }
}

TEST_F(ReportProgram, GivesTheTablesWithoutGnuplot) {
  write_awkward_results();
  const ProcessResult result =
      expect_exit(0, {program("whalefarm-report"), "awkward.h5", "-o", "out"}, {"PATH=/nowhere"});
  EXPECT_THAT(result.err, HasSubstr("gnuplot was not found"));
  EXPECT_THAT(text("out/index.html"), HasSubstr("gnuplot was not found"));
  EXPECT_THAT(text("out/tables/anof.tex"), HasSubstr("\\toprule"));
}

TEST_F(ReportProgram, NeverRunsAUsersCommand) {
  farm(R"(runs = 1
algorithms = ["wsa-ic"]
[[problems]]
name = "flat"
command = ["sh", "-c", "touch started; while read x; do echo 1; done"]
bounds = [[0, 1], [0, 1]]
evaluations = 200
)",
       "r.h5");
  ASSERT_TRUE(fs::remove(dir_ / "started"));
  report({"r.h5", "-o", "out"});
  EXPECT_TRUE(fs::exists(dir_ / "out/figures/landscape-flat.gp"));
  EXPECT_FALSE(fs::exists(dir_ / "started"));
}

TEST_F(ReportProgram, MergesShardsIntoTheWholeJob) {
  farm(kMixedJob, "whole.h5");
  farm(kMixedJob, "1.h5", "1/2");
  farm(kMixedJob, "2.h5", "2/2");
  EXPECT_THAT(report({"1.h5"}).err, HasSubstr("Unfinished: 36 of 72 runs"));
  const std::string whole = report({"whole.h5"}).out;
  EXPECT_EQ(report({"2.h5", "1.h5"}).out, whole);
  EXPECT_EQ(report({"1.h5", "whole.h5", "1.h5"}).out, whole);

  Results edited = read_results(dir_ / "1.h5");
  edited.runs[0].solutions[0].x[0] += 1;
  write_results(dir_ / "1.h5", edited);
  EXPECT_THAT(report({"whole.h5", "1.h5", "-o", "out"}, 2).err, HasSubstr("conflict"));
  EXPECT_FALSE(fs::exists(dir_ / "out"));
}

TEST_F(ReportProgram, WorksDuringARunAndAfterACrash) {
  const std::string quick =
      "runs = 2\nalgorithms = ['wsa-ic']\n[[problems]]\nname = 'wsaic/F1'\nevaluations = 1000\n";
  farm(quick, "r.h5");
  dir_.write("job.toml", quick + "[[problems]]\nname = 'wsaic/F3'\nevaluations = 1e14\n");
  Process job({program("whalefarm"), "run", "job.toml", "-o", "r.h5"}, {.directory = dir_.path()});
  ASSERT_TRUE(
      eventually([&] { return report({"r.h5"}).out.find("wsaic/F3") != std::string::npos; }));
  const ProcessResult during = report({"r.h5"});
  EXPECT_THAT(during.out, HasSubstr("unfinished [0/2]"));
  EXPECT_THAT(during.err, HasSubstr("Unfinished: 2 of 4 runs"));
  job.signal(SIGKILL);
  job.wait();
  EXPECT_EQ(report({"r.h5", "-o", "out"}).out, during.out);
}

TEST_F(ReportProgram, ImportsItsOwnExportWithTheSameScores) {
  farm(
      "runs = 3\nalgorithms = ['wsa-ic']\n[[problems]]\nname = ['cec2013/F6', 'cec2013/F11']\n"
      "evaluations = 20000\n",
      "r.h5");
  report({"r.h5", "--export-competition", "entries"});
  report({"--import", "entries/wsa-ic", "r.h5", "-o", "out"});
  std::map<std::string, std::vector<std::vector<std::string>>> scores;
  for (const auto& line : read_plain_csv(dir_ / "out/competition.csv")) {
    scores[line[0]].emplace_back(line.begin() + 1, line.end());
  }
  ASSERT_EQ(scores["wsa-ic"].size(), 2U * 5);
  EXPECT_GT(std::stod(scores["wsa-ic"][0].back()), 0);
  EXPECT_EQ(scores["wsa-ic (imported)"], scores["wsa-ic"]);
  EXPECT_THAT(report({"r.h5", "--export-competition", "entries"}, 2).err, HasSubstr("not empty"));
}

TEST_F(ReportProgram, ScoresARealEntryAsTheOrganisersDid) {
  REQUIRE_SHARED_DATA();
  const fs::path sample = shared_dir() / "data/gecco-sample";
  report({"--import", "winner=" + (sample / "HillVallEA19").string(), "--data-dir",
          shared_dir() / "data", "-o", "out", "--no-figures"});
  double expected = 0;
  for (const auto& line : read_plain_csv(sample / "HillVallEA19-expected.csv")) {
    expected += std::stod(line[5]) / std::stod(line[6]) / 300;
  }
  const auto overall = read_plain_csv(dir_ / "out/tables/competition.csv");
  EXPECT_EQ(overall.at(0)[0], "winner");
  EXPECT_NEAR(std::stod(overall.at(0)[3]), expected, 5e-5);
  EXPECT_THAT(text("out/tables/competition.csv"),
              HasSubstr("HillVallEA19 (published),20,,0.8916,"));
}

TEST_F(ReportProgram, PoolsExportsAndImportsInstances) {
  farm(
      "runs = 1\nalgorithms = ['wsa-ic', 'lips']\n[[problems]]\nname = 'cec2026/F9'\n"
      "dimension = [2, 3]\ninstance = [1, 2, 20]\nevaluations = 5000\n",
      "r.h5");
  report({"r.h5", "--export-competition", "entries", "--export-ioh", "ioh"});
  const ProcessResult result =
      report({"r.h5", "--import", "entries/lips", "-o", "out", "--no-figures"});
  EXPECT_THAT(result.out, StartsWith("3 algorithms, 2 problems, 18 finished runs"));
  EXPECT_THAT(result.err, Not(HasSubstr("do not fit")));
  const auto scores = read_plain_csv(dir_ / "out/tables/cec2026-dimensions.csv");
  EXPECT_GT(std::stod(scores.at(1).at(1)), 0);
  EXPECT_EQ(scores.at(2).at(1), scores[1][1]);
  REQUIRE_OR_SKIP(has(kPython), "needs Python");
  check({"ioh", "out", "ioh", "lips", "wsa-ic"});
}

TEST_F(ReportProgram, SaysThatARealEntryDoesNotFitOtherData) {
  REQUIRE_SHARED_DATA();
  REQUIRE_OR_SKIP(has("unzip"), "needs unzip");
  expect_exit(0,
              {"unzip", "-q", shared_dir() / "data/cec2026/s-card-cmsa-entry.zip", "-d", "entry"});
  const ProcessResult result = report({"--import", "entry", "--data-dir", shared_dir() / "data"});
  EXPECT_THAT(result.err, HasSubstr("do not fit the data at hand in 960 of 960 files"));
  EXPECT_THAT(result.out, HasSubstr("The values in the files of entry do not fit"));
}

TEST_F(ReportProgram, RefusesBadInputAndWritesNothing) {
  write_awkward_results();
  dir_.write("notes.txt", "not results");
  dir_.write("entry/problem001run001.dat", "1 = 2 @ 3 4 1\n1 = two\n");
  const std::vector<std::pair<Command, std::string>> cases = {
      {{}, "name a results file"},
      {{"absent.h5"}, "absent.h5: cannot open it"},
      {{"notes.txt"}, "not a whalefarm results file"},
      {{"awkward.h5", "--alpha", "5"}, "--alpha is 5, but must be a number between 0 and 1"},
      {{"awkward.h5", "--accuracy", "nan"}, "--accuracy is nan"},
      {{"awkward.h5", "--test", "ranksum"}, "did you mean \"rank-sum\""},
      {{"awkward.h5", "--colour"}, "--colour"},
      {{"awkward.h5", "--solutions", "awkward.h5"}, "is an HDF5 file"},
      {{"awkward.h5", "--export-competition", "entries"}, "no run on cec2013"},
      {{"--import", "entry"}, "problem001run001.dat:2"}};
  for (auto [arguments, message] : cases) {
    arguments.insert(arguments.end(), {"-o", "out"});
    EXPECT_THAT(report(arguments, 2).err, HasSubstr(message));
    EXPECT_FALSE(fs::exists(dir_ / "out"));
  }
  EXPECT_THAT(report({"awkward.h5", "-o", "notes.txt"}, 1).err,
              HasSubstr("cannot create the folder"));
}

}  // namespace
}  // namespace whalefarm::test
