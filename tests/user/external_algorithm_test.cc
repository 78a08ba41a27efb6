// Algorithms that are Python functions or other programs.
#include <csignal>

#include "specs.h"
#include "support/fuzz.h"
#include "whalefarm/algorithms/external/conversation.h"
#include "whalefarm/core/random.h"
#include "whalefarm/experiment/job/job.h"
#include "whalefarm/experiment/run/run.h"
#include "whalefarm/problems/registry.h"
#include "whalefarm/store/results.h"

namespace whalefarm::test {
namespace {

using testing::ElementsAre;

// x1 + 10 x2 on the unit square, with a budget of 5.
class Protocol : public testing::Test {
 protected:
  std::string say(std::string_view line) { return conversation.obey(line, evaluator); }

  const Search search{Bounds::cube(2, 0, 1), 5, std::uint64_t{1} << 31};
  const std::unique_ptr<Problem> problem =
      make_user_problem([](auto x) { return x[0] + 10 * x[1]; }, search.bounds);
  Evaluator evaluator{*problem, search.budget};
  Conversation conversation{search};
};

TEST_F(Protocol, StatesTheTask) {
  EXPECT_EQ(conversation.opening({{"a", option_text(2.0)}, {"b", option_text(std::string("2"))}}),
            "whalefarm 1\ndimension 2\nlower 0 0\nupper 1 1\nbudget 5\nseed 2\n"
            "option a 2.0\noption b \"2\"\nstart\n");
}

TEST_F(Protocol, TakesEveryValueFromTheEvaluator) {
  EXPECT_EQ(say(" Evaluate 1 1.0000000000000002  .5 -0\t0 2.5D-1\r"), "11 0.5 2.5\n");
  EXPECT_THAT(conversation.solutions(), ElementsAre(Solution{{0.5, 0}, 0.5, 2}));
  EXPECT_EQ(say("# a remark") + say("") + say("report 1 1 0.25 0 0.25 0"), "");
  EXPECT_EQ(say("evaluate 0 0"), "0\n");
  const Solution paid_for{{0.25, 0}, 0.25, 4};
  EXPECT_THAT(conversation.solutions(), ElementsAre(Solution{{1, 1}, 11, 1}, paid_for, paid_for));
  say("report 0 0.25");
  EXPECT_THAT(conversation.solutions(), ElementsAre(Solution{{0, 0.25}, 2.5, 3}));
  EXPECT_THROW_WITH(say("report 0.75 0"), ProtocolError, "never evaluated, with no budget left");
  EXPECT_FALSE(conversation.is_over());
  say("done");
  EXPECT_TRUE(conversation.is_over());
}

TEST_F(Protocol, NamesEachBreach) {
  const std::pair<const char*, const char*> cases[] = {
      {"ans = 3", "printed \"ans = 3\""},
      {"done 0 0", "printed \"done 0 0\""},
      {"evaluate", "gave no point"},
      {"evaluate 0 0 0", "gave 3 coordinates, but each point has 2"},
      {"evaluate 0,5 0", "\"0,5\", which is not a number"},
      {"evaluate 0 1.001", "coordinate 2 is 1.001, but must be from 0 to 1"},
      {"report nan 0", "coordinate 1 is nan"},
      {"evaluate 0 0 0 0 0 0 0 0 0 0 0 0", "6 evaluations more, with 5 left"}};
  for (const auto& [line, message] : cases) EXPECT_THROW_WITH(say(line), ProtocolError, message);
  EXPECT_EQ(evaluator.used(), 0U);
}

TEST_F(Protocol, NoFuzzedLinesEarnAFalseValueOrOverspend) {
  const std::vector<std::string> starts = {"evaluate", "report", "evaluate", "done", "#", "\xff"};
  const std::vector<std::string> oddities = {" -1", " nan", " 1e999", "e", ".", ",", {'\0'}, "\r"};
  RandomStream random(next_seed());
  std::size_t solutions_seen = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    Evaluator budget(*problem, search.budget);
    Conversation fuzzed(search);
    for (int lines = 0; lines < 10; ++lines) {
      std::string line = starts[random.below(starts.size())];
      for (std::size_t words = random.below(7); words > 0; --words) {
        line += random.below(8) == 0 ? oddities[random.below(oddities.size())]
                                     : fmt::format(" 0.{}", random.below(3));
      }
      try {
        fuzzed.obey(line, budget);
      } catch (const ProtocolError&) {
        continue;
      }
      for (const Solution& solution : fuzzed.solutions()) {
        ASSERT_EQ(solution.value, problem->value_at(solution.x)) << line;
        ASSERT_TRUE(solution.found_at >= 1 && solution.found_at <= budget.used()) << line;
        ++solutions_seen;
      }
    }
  }
  EXPECT_GT(solutions_seen, 1000U);
}

class AlgorithmProgramJob : public testing::Test {
 protected:
  AlgorithmProgramJob() { setenv("WHALEFARM_PYTHON", "/usr/bin/python3", 1); }
  ~AlgorithmProgramJob() override { unsetenv("WHALEFARM_PYTHON"); }

  void write_job(const std::string& algorithms, int runs = 1) const {
    folder.write("job.toml", fmt::format("runs = {}\nalgorithms = [{}]\n"
                                         "problems = {{name = 'cec2013/F2', evaluations = 100}}",
                                         runs, algorithms));
  }
  std::vector<Cell> cells(const std::string& algorithms) const {
    write_job(algorithms);
    return load_job(folder / "job.toml").cells.unpacked();
  }
  static RunRecord run_of(const Cell& cell, std::uint32_t number = 1) {
    return run_task(cell, number, *make_problem(cell.spec));
  }
  std::string shell(const std::string& name, const std::string& script,
                    const std::string& keys = "") const {
    folder.write(name + ".sh", "until read line && [ \"$line\" = start ]; do :; done\n" + script);
    return fmt::format("{{name = '{0}', command = ['sh', '{0}.sh']{1}}},", name, keys);
  }

  // The example's job with fewer runs and evaluations, under mpirun.
  Results example(const std::string& name) const {
    std::filesystem::copy(source_dir() / "jobs/examples" / name, folder.path());
    std::string job = read_file(folder / "job.toml");
    job.replace(job.find("runs = 3"), 8, "runs = 1").replace(job.find("20000"), 5, "4000");
    folder.write("job.toml", job);
    const ProcessResult result = run(with_mpirun(3, run_job), {.directory = folder.path()});
    EXPECT_EQ(result.exit_code, 0) << result.err;
    return read_results(folder / "results.h5");
  }
  static void expect_success(const Results& results) {
    ASSERT_EQ(results.runs.size(), 3U);
    for (const RunRecord& record : {results.runs[1], results.runs[2]}) {
      EXPECT_GE(record.score.optima_found, 2U);
      EXPECT_GT(record.evaluations, 3900U);
      EXPECT_GE(record.trace.at(record.trace.size() - 10).score.optima_found, 2U);
    }
  }

  TempDir folder;
  const Command run_job = {program("whalefarm"), "run", "job.toml"};
};

TEST_F(AlgorithmProgramJob, AFunctionGetsTypedOptionsAndASeedAndIsScored) {
  folder.write("mine.py", R"(
def search(problem, seed, F, n, **more):
    print(F, n, more, problem.bounds.tolist(), file=open("seen", "w"))
    problem([seed / 2**31])
    peaks = [[0.1 + 0.2 * i] for i in range(n)]
    assert problem(peaks).shape == (n,) and problem.remaining == 99 - n
    return peaks + [[seed / 2**31]]
)");
  const auto swept = cells("{python = 'mine.py:search', F = 2.0, n = [3, 5], s = '7', b = true}");
  ASSERT_EQ(swept.size(), 2U);
  EXPECT_EQ(swept[0].label, "search(n=3)");
  const RunRecord record = run_of(swept[0]);
  EXPECT_EQ(read_file(folder / "seen"), "2.0 3 {'b': True, 's': '7'} [[0.0, 1.0]]\n");
  EXPECT_EQ(record.ending, "finished early");
  EXPECT_EQ(record.evaluations, 4U);
  EXPECT_EQ(record.score.optima_found, 3U);
  EXPECT_TRUE(run_of(swept[0]).solutions == record.solutions);
  EXPECT_FALSE(run_of(swept[0], 2).solutions == record.solutions);
}

TEST_F(AlgorithmProgramJob, AFunctionsMistakesAreNamed) {
  folder.write("mine.py", R"(
def search(problem, seed, mistake):
    while mistake == "greed": problem([0.5])
    if mistake == "shape": problem([0.5, 0.5])
)");
  const auto swept = cells("{python = 'mine.py:search', mistake = ['greed', 'shape', 'none']}");
  const RunRecord greedy = run_of(swept[0]);
  EXPECT_THAT(greedy.ending, HasSubstr("with 0 left of its budget of 100"));
  EXPECT_EQ(greedy.evaluations, 100U);
  EXPECT_THAT(run_of(swept[1]).ending, HasSubstr("but is [0.5, 0.5]"));
  EXPECT_THAT(run_of(swept[2]).ending, HasSubstr("must return its points"));
}

TEST_F(AlgorithmProgramJob, ABadEntryIsRefusedBeforeAnyRun) {
  folder.write("mine.py", "def search(problem, seed, step=1): pass");
  const std::pair<const char*, const char*> cases[] = {
      {"{python = 'mine.py:search', stpe = 2}",
       "job.toml:2: python: search has no option \"stpe\""},
      {"{python = 'mine.py:search', command = ['sh']}", "not both"},
      {"{command = ['sh']}", "name"},
      {"{name = 'a', command = ['absent-program']}", "no program \"absent-program\""},
      {"{name = 'CDE', command = ['sh']}", "is a built-in algorithm"},
      {"{name = 'a', command = ['sh'], depends_on = ['absent']}", "absent: No such file"},
      {"{name = 'a', command = ['sh'], 'a b' = 1}", "must be one word"},
      {"{name = 'a', command = ['sh'], a = \"1\\nstart\"}", "one line of text"}};
  for (const auto& [entry, message] : cases) EXPECT_THROW_WITH(cells(entry), InputError, message);
}

TEST_F(AlgorithmProgramJob, AnEditMakesANewAlgorithmButALongerTimeoutDoesNot) {
  folder.write("helper", "1");
  const std::string keys = ", depends_on = ['helper']";
  const Cell first = cells(shell("a", "echo done", keys)).at(0);
  EXPECT_EQ(run_of(first).ending, "finished early");
  EXPECT_EQ(cells(shell("a", "echo done", keys + ", timeout = '1h'")).at(0).id, first.id);
  EXPECT_NE(cells(shell("a", "echo  done", keys)).at(0).id, first.id);
  folder.write("helper", "2");
  EXPECT_NE(cells(shell("a", "echo done", keys)).at(0).id, first.id);
  EXPECT_THROW_WITH(run_of(first), IoError, "has changed since the job started");
}

TEST_F(AlgorithmProgramJob, AFaultFailsOnlyItsOwnRun) {
  write_job(shell("a", "echo evaluate 0.5; read v; echo oops >&2; kill -SEGV $$") +
            shell("b", "yes '# busy'", ", timeout = 0.5") + shell("c", "yes evaluate 0.5") +
            shell("d", "echo report") + shell("e", "echo evaluate 0.5; read v; printf done"));
  EXPECT_EQ(run(run_job, {.directory = folder.path()}).exit_code, 1);
  std::vector<std::string> endings;
  for (const RunRecord& record : read_results(folder / "results.h5").runs) {
    endings.push_back(fmt::format("{} {}", record.evaluations, record.ending));
  }
  EXPECT_THAT(
      endings,
      ElementsAre(
          "1 the algorithm was killed by signal 11 (Segmentation fault); its stderr ends:\noops",
          HasSubstr("0 the algorithm asked for no evaluation within the timeout of 0.5 s"),
          "100 the algorithm asked for 1 evaluation more, with 0 left of its budget of 100",
          "0 the algorithm exited with status 0 before it said done", "1 finished early"));
}

TEST_F(AlgorithmProgramJob, AnInterruptedRunStartsAgain) {
  write_job(shell("a", R"(echo >> starts; echo evaluate 0.1; read v
      [ $(wc -l < starts) = 2 ] && touch waiting && sleep 300; echo done)"),
            2);
  Process job(run_job, {.directory = folder.path()});
  ASSERT_TRUE(eventually([&] { return exists(folder / "waiting"); }));
  job.signal(SIGUSR1);
  const ProcessResult stopped = job.wait();
  EXPECT_EQ(stopped.exit_code, 75);
  EXPECT_THAT(stopped.err, HasSubstr("run 2 of a on cec2013/F2 (D=1) will start again"));
  EXPECT_EQ(run(run_job, {.directory = folder.path()}).exit_code, 0);
  EXPECT_EQ(read_file(folder / "starts").size(), 3U);
  EXPECT_EQ(read_results(folder / "results.h5").runs.at(1).evaluations, 1U);
}

TEST_F(AlgorithmProgramJob, TheScipyExampleRunsOnTheFarm) {
  REQUIRE_OR_SKIP(run({"/usr/bin/python3", "-c", "import scipy"}).exit_code == 0, "needs SciPy");
  expect_success(example("scipy"));
}

TEST_F(AlgorithmProgramJob, TheOctaveExampleRunsOnTheFarm) {
  REQUIRE_OR_SKIP(run({"sh", "-c", "command -v octave-cli"}).exit_code == 0, "needs Octave");
  expect_success(example("octave"));
}

}  // namespace
}  // namespace whalefarm::test
