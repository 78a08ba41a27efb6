#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <fstream>

#include "specs.h"

namespace whalefarm::test {
namespace {

// Starts helpers that would run on, one of them in a session of its own, and lists all three ids.
constexpr const char* kSpawn = "sleep 300 & a=$!; setsid sleep 300 & echo $$ $a $! > ids\n";

class CommandObjective : public testing::Test {
 protected:
  ProblemSpec shell(const std::string& script, double timeout = 60) const {
    ProblemSpec spec = user_spec(folder.path());
    spec.user->command = {"sh", folder.write("model.sh", script).filename(), "log"};
    spec.user->timeout = timeout;
    return spec;
  }

  // Of the processes that kSpawn listed.
  int survivors() const {
    const std::vector<double> ids = split_numbers(read_file(folder / "ids"));
    EXPECT_EQ(ids.size(), 3U);
    const auto exists = [](double id) { return kill(static_cast<pid_t>(id), 0) == 0; };
    return static_cast<int>(std::ranges::count_if(ids, exists));
  }

  TempDir folder;
};

TEST_F(CommandObjective, StartsOnceAtTheFirstPointAndMayFinishItsWork) {
  auto problem = make_user_problem(
      shell("echo start >> $1; while read a b; do echo $a >> $1; echo $b; done; echo end >> $1"));
  EXPECT_FALSE(std::filesystem::exists(folder / "log"));
  EXPECT_EQ(user_value(*problem, {1.5, 0.1}), 0.1);
  EXPECT_EQ(user_value(*problem, {2, 1.0 / 3}), 1.0 / 3);
  problem.reset();
  EXPECT_EQ(read_file(folder / "log"), "start\n1.5\n2\nend\n");
}

TEST_F(CommandObjective, ReadsNumbersAsLanguagesPrintThem) {
  const auto problem = make_user_problem(shell(
      R"(for v in '  1.5D+01 \r' +2 NaN -nan NA -Infinity 1e999; do read x; printf " $v\n"; done)"));
  Evaluator evaluator(*problem, 7);
  EXPECT_EQ(evaluator.evaluate(Point{0, 0}), 15);
  EXPECT_EQ(evaluator.evaluate(Point{0, 0}), 2);
  while (!evaluator.exhausted()) EXPECT_EQ(evaluator.evaluate(Point{0, 0}), kWorstValue);
  EXPECT_EQ(evaluator.non_finite(), 5U);
}

TEST_F(CommandObjective, AFaultIsDescribedAndLeavesNoProcess) {
  const std::pair<const char*, const char*> cases[] = {
      {"read x; echo no licence >&2; exit 3", "exited with status 3; its stderr ends:\nno licence"},
      {"read x; kill -SEGV $$", "killed by signal 11"},
      {"read x; echo 1,5; wait", "answered \"1,5\", which is not a number"},
      {"read x; echo 1 2; wait", "answered \"1 2\""},
      {"read x; echo; wait", "answered \"\""},
      {R"(read x; printf 'a\377\033b\n'; wait)", "answered \"a  b\""},
      {R"(read x; printf '1\n2\n'; wait)", "printed \"1 2\", but must print exactly one line"},
      {"echo 1; wait", "must print exactly one line after each point"},
      {"cat /dev/zero", "endless line"},
      {"read x; seq 100000 >&2; exit 1", "99999\n100000"}};
  for (const auto& [script, message] : cases) {
    const auto problem = make_user_problem(shell(std::string(kSpawn) + script));
    EXPECT_THROW_WITH(user_value(*problem, {1, 1}), ObjectiveFault, message);
    EXPECT_EQ(survivors(), 0) << script;
  }
}

TEST_F(CommandObjective, AHangEndsAtTheTimeout) {
  for (const char* script : {"trap '' TERM; wait", "yes >&2", "exec >&-; wait"}) {
    const auto problem = make_user_problem(shell(script + std::string("; sleep 300"), 0.2));
    EXPECT_THROW_WITH(user_value(*problem, {1, 1}), ObjectiveFault, "the timeout of 0.2 s");
  }
}

TEST_F(CommandObjective, AFailedBatchCountsThePointsThatWereRead) {
  const std::pair<const char*, std::uint64_t> cases[] = {
      {"exit 1", 0}, {"read x; echo 1; read x; echo 1", 2}, {"read x; echo 1; read x; exit 1", 2}};
  for (const auto& [script, calls] : cases) {
    const auto problem = make_user_problem(shell(script));
    EXPECT_EQ(fault_of(*problem, Points(2, 10)).calls, calls) << script;
  }
}

TEST_F(CommandObjective, IsKilledIfItIgnoresTheEndOfItsInput) {
  auto problem = make_user_problem(shell(std::string(kSpawn) + "read x; echo 1; wait"));
  user_value(*problem, {1, 1});
  EXPECT_EQ(survivors(), 3);
  problem.reset();
  EXPECT_EQ(survivors(), 0);
}

TEST_F(CommandObjective, DiesWithAKilledWorker) {
  const ProblemSpec spec = shell(std::string(kSpawn) + "read x; echo 1; wait");
  const pid_t worker = fork();
  if (worker == 0) {
    const auto problem = make_user_problem(spec);
    user_value(*problem, {1, 1});
    raise(SIGKILL);
  }
  waitpid(worker, nullptr, 0);
  EXPECT_TRUE(eventually([this] { return survivors() == 0; }));
}

TEST_F(CommandObjective, InheritsNoFilesNoRankAndSurvivesTheTimeLimitWarning) {
  const std::ofstream held(folder / "journal");
  setenv("PMIX_RANK", "4", 1);
  const auto problem = make_user_problem(
      shell("read x; kill -USR1 $$; echo ${PMIX_RANK:-1}$(ls -l /proc/$$/fd | grep -c journal)"));
  EXPECT_EQ(user_value(*problem, {1, 1}), 10);
  unsetenv("PMIX_RANK");
}

TEST_F(CommandObjective, ItsScriptIsPartOfItsIdentityButItsOutputIsNot) {
  const std::uint64_t first = fingerprint_of(shell("echo 1"));
  folder.write("log", "written by a run");
  EXPECT_EQ(fingerprint_of(shell("echo 1")), first);
  EXPECT_NE(fingerprint_of(shell("echo 2")), first);
}

TEST_F(CommandObjective, AMissingProgramIsRefusedBeforeAnyRun) {
  folder.write("model", "");
  const std::pair<const char*, const char*> cases[] = {{"./absent", "absent is not a file"},
                                                       {"./model", "is not executable"},
                                                       {"model", "write ./model"},
                                                       {"sh model", "no shell splits them"}};
  for (const auto& [word, message] : cases) {
    ProblemSpec spec = user_spec(folder.path());
    spec.user->command = {word};
    EXPECT_THROW_WITH(make_user_problem(spec), InputError, message);
  }
}

}  // namespace
}  // namespace whalefarm::test
