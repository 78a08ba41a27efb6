#include <unistd.h>

#include <csignal>

#include "end_to_end/study.h"
#include "whalefarm/simd/swim/convoy.h"
#include "whalefarm/store/checkpoints.h"

namespace whalefarm::test {
namespace {

class Recovery : public Study {
 protected:
  std::unique_ptr<Process> start_dawdling(const Command& command) const {
    write_job(kDawdlingJob);
    folder_.write("slow", "");
    std::filesystem::remove(folder_ / "busy");
    auto process = std::make_unique<Process>(command, here());
    EXPECT_TRUE(eventually([&] { return has("busy"); })) << process->err();
    return process;
  }

  // Lets the job finish, and returns its messages.
  std::string finish(const Command& command = job_command()) const {
    std::filesystem::remove(folder_ / "slow");
    std::string messages = expect_exit(0, command).err;
    EXPECT_FALSE(has("results.h5.work"));
    expect_as_unbroken();
    return messages;
  }

  std::size_t checkpoints() const {
    return Checkpoints(WorkFolder(folder_ / "results.h5")).list().size();
  }

  static std::string library(const std::string& name) {
    return binary_dir() / "tests/end_to_end" / (name + ".so");
  }
  static std::string script(const std::string& name) {
    return source_dir() / "tests/end_to_end" / name;
  }
};

TEST_F(Recovery, ASignalSavesTheRunInHand) {
  for (const int number : {SIGUSR1, SIGTERM, SIGINT}) {
    const auto job = start_dawdling(job_command());
    job->signal(number);
    const ProcessResult result = job->wait();
    EXPECT_EQ(result.exit_code, 75);
    EXPECT_THAT(result.err, HasSubstr("run the same command again"));
    EXPECT_THAT(status(), HasSubstr("1 checkpoint holding"));
  }
  EXPECT_THAT(finish(with_mpirun(3, job_command())), HasSubstr("resuming 1 from checkpoints"));
}

TEST_F(Recovery, ASignalToTheLauncherSavesEveryWorkersRun) {
  const std::vector<std::pair<Command, int>> stops = {{with_mpirun(4, job_command()), SIGUSR1},
                                                      {job_command({"-j", "3"}), SIGINT}};
  for (const auto& [command, number] : stops) {
    const auto job = start_dawdling(command);
    job->signal(number);
    EXPECT_EQ(job->wait().exit_code, 75);
    EXPECT_EQ(checkpoints(), 3U);
    EXPECT_THAT(finish(), HasSubstr("resuming 3 from checkpoints"));
    std::filesystem::remove(folder_ / "results.h5");
  }
}

TEST_F(Recovery, CtrlCDoesNotWaitForAHangingObjective) {
  write_job(
      "runs = 1\nalgorithms = 'wsa'\n[[problems]]\nname = 'hangs'\nbounds = [[0, 1]]\n"
      "command = ['sh', '-c', ': >busy; sleep 1000']");
  Process job(job_command(), here());
  ASSERT_TRUE(eventually([&] { return has("busy"); }));
  job.signal(SIGINT);
  EXPECT_EQ(job.wait().exit_code, 75);
  EXPECT_THAT(status(), HasSubstr("unfinished"));
}

TEST_F(Recovery, ARunLongerThanTheTimeLimitStillFinishes) {
  write_job("runs = 1\nalgorithms = 'wsa-ic'\nproblems = {name = 'wsaic/F3', evaluations = 1e6}");
  int attempts = 1;
  const Command command = job_command({"--time-limit=0.001s", "--checkpoint-interval=0.003"});
  while (run(command, here()).exit_code == 75) {
    ASSERT_LT(++attempts, 2000);
  }
  EXPECT_GT(attempts, 1);
  expect_as_unbroken();
}

TEST_F(Recovery, AStopSavesEveryRunOfEachWorkersConvoy) {
  if (!simd::Convoy::suits({Bounds::cube(4, 0, 1)}, 50)) GTEST_SKIP() << "convoys need AVX2";
  write_job("runs = 16\nalgorithms = 'wsa-ic'\nproblems = {name = 'wsaic/F3', evaluations = 1e11}");
  Process job(job_command({"-j", "2", "--checkpoint-interval", "0.05"}), here());
  ASSERT_TRUE(eventually([&] { return has("results.h5") && checkpoints() == 16; })) << job.err();
  job.signal(SIGINT);
  EXPECT_EQ(job.wait().exit_code, 75);
  EXPECT_THAT(expect_exit(75, job_command({"--time-limit=0.1s"})).err,
              HasSubstr("resuming 16 from checkpoints"));
}

TEST_F(Recovery, ConvoysOnSeveralRanksGiveTheResultsOfSingleRuns) {
  write_job("runs = 20\nalgorithms = 'wsa-ic'\nproblems = {name = 'wsaic/F6', evaluations = 1e5}");
  expect_exit(0, job_command({"-j", "2"}));
  std::vector<std::string> shards;  // Each has too few runs for a convoy.
  for (const std::string shard : {"1", "2", "3", "4"}) {
    expect_exit(0,
                job_command({"--shard", shard + "/4", "-o", shards.emplace_back(shard + ".h5")}));
  }
  expect_as_unbroken(shards);
  expect_as_unbroken();
}

TEST_F(Recovery, PeriodicCheckpointsSurviveAKillAndADamagedOneCostsOnlyItsRun) {
  auto job = start_dawdling(job_command({"-j", "2", "--checkpoint-interval", "0.05"}));
  ASSERT_TRUE(eventually([&] { return checkpoints() == 2; }));
  job.reset();
  ASSERT_TRUE(eventually([&] { return occurrences(status(), "running") == 0; }));
  const std::string first =
      fmt::format("results.h5.work/{:016x}-1.checkpoint", results().cells[0].id);
  std::filesystem::resize_file(folder_ / first, 100);
  const std::string messages = finish();
  EXPECT_THAT(messages, HasSubstr("warning: the checkpoint of run 1 of wsa-ic on dawdler"));
  EXPECT_EQ(occurrences(messages, "warning"), 1U);
}

TEST_F(Recovery, ACrashInAPluginFailsOnlyItsRun) {
  write_job(
      fmt::format("runs = 1\nproblems = {{name = 'wsaic/F1', evaluations = 500}}\n"
                  "algorithms = [{{name = 'crasher', plugin = '{}', after = [0, 99, 999]}}, 'wsa']",
                  library("crasher")));
  EXPECT_THAT(expect_exit(1, job_command({"-j", "1"})).out,
              HasSubstr("2 of 4 runs done, 2 failed"));
  const std::vector<RunRecord> runs = results().runs;
  ASSERT_EQ(runs.size(), 4U);
  EXPECT_THAT(runs[0].ending, HasSubstr("the plugin was killed by signal 11"));
  EXPECT_THAT(runs[1].ending, HasSubstr("signal 6 (Aborted); its stderr ends:\nabout to crash"));
  EXPECT_EQ(runs[2].ending, "budget");
}

TEST_F(Recovery, RandomKillsLoseAndRepeatNothing) {
  REQUIRE_OR_SKIP(run({kPython, "-c", "import h5py"}).exit_code == 0, "needs h5py");
  EXPECT_THAT(expect_exit(0, {kPython, script("soak.py"), program("whalefarm"), "--kills=3"}).out,
              HasSubstr("all equal to an unbroken one"));
}

TEST_F(Recovery, AHostThatIsCutOffEndsTheJobInTimeAndNothingIsLost) {
  REQUIRE_OR_SKIP(
      run({script("private_hosts.sh"), "1", kPython, "-c", "import h5py"}).exit_code == 0,
      "needs root, namespaces, ip and h5py");
  const Command command = {kPython, "-B", script("hosts.py"), program("whalefarm"),
                           "--scenario=worker-cut-off"};
  EXPECT_THAT(expect_exit(0, command).out, HasSubstr("resumed with the same bits"));
}

TEST_F(Recovery, NeitherALongStepNorASuspensionIsTakenForSilence) {
  write_job(
      "runs = 1\nalgorithms = 'wsa'\n[[problems]]\nname = 'slow'\nbounds = [[0, 1]]\n"
      "evaluations = 100\ncommand = ['sh', '-c', "
      "'while read x; do while [ -e slow ]; do : >busy; sleep 0.1; done; echo $x; done']");
  folder_.write("slow", "");
  Process job(job_command({"-j", "2"}),
              {.directory = folder_.path(), .environment = {"WHALEFARM_SILENCE=2"}});
  ASSERT_TRUE(eventually([&] { return has("busy"); })) << job.err();
  for (const int number : {SIGTSTP, SIGCONT}) {
    job.signal(number);
    sleep(3);
  }
  std::filesystem::remove(folder_ / "slow");
  const ProcessResult result = job.wait();
  EXPECT_EQ(result.exit_code, 0);
  EXPECT_EQ(occurrences(result.err, "no word"), 0U) << result.err;
}

TEST_F(Recovery, ARunningJobCanBeReadButNotJoined) {
  const auto job = start_dawdling(job_command());
  EXPECT_THAT(status(), HasSubstr(fmt::format("running (process {} on ", job->id())));
  expect_exit(0, {"h5dump", "results.h5"});
  EXPECT_THAT(expect_exit(2, job_command()).err, HasSubstr("another job is writing it"));
  std::filesystem::remove(folder_ / "slow");
  EXPECT_EQ(job->wait().exit_code, 0);
  expect_as_unbroken();
}

TEST_F(Recovery, AFileSystemWithoutLocksNamesTheRemedy) {
  write_job(kSmallJob);
  const std::string preload = "LD_PRELOAD=" + library("no_flock");
  EXPECT_THAT(expect_exit(2, job_command(), {preload}).err, HasSubstr("--no-lock"));
  EXPECT_FALSE(has("results.h5.work"));
  expect_exit(0, job_command({"--no-lock"}), {preload});
  expect_as_unbroken();
}

TEST_F(Recovery, AFileSizeLimitAnywhereEndsClearlyAndLosesNothing) {
  write_job(kSmallJob);
  int failures = 0;
  for (int bytes = 1000;; bytes = bytes * 5 / 4, ++failures) {
    Command command = job_command();
    command.insert(command.begin(), {"prlimit", fmt::format("--fsize={}", bytes)});
    const ProcessResult result = run(command, here());
    if (result.exit_code == 0) break;
    ASSERT_EQ(result.exit_code, 1) << bytes << result.err;
    EXPECT_THAT(result.err, HasSubstr("File too large"));
  }
  EXPECT_GT(failures, 10);
  expect_as_unbroken();
}

TEST_F(Recovery, AFullDiskEndsEveryRankAndAReadOnlyOneIsRefused) {
  const Command private_mounts = {"unshare", "--map-root-user", "--mount", "sh", "-ec"};
  const auto on_own_disk = [&](const std::string& lines, const Command& command) {
    Command full = private_mounts;
    full.insert(full.end(), {"mkdir -p disk; mount -t tmpfs tmpfs disk\n" + lines, "sh"});
    full.insert(full.end(), command.begin(), command.end());
    return run(full, here());
  };
  REQUIRE_OR_SKIP(on_own_disk("", {}).exit_code == 0, "needs a private mount namespace");
  write_job(kSmallJob);
  const ProcessResult result = on_own_disk(R"(export OMPI_MCA_odls_base_sigkill_timeout=0
          for options in ro rw,size=200k size=10m; do
            mount -o remount,$options disk
            "$@" >/dev/null && echo 0 || echo $?
          done
          cp -r disk/* .)",
                                           with_mpirun(3, job_command({"-o", "disk/results.h5"})));
  EXPECT_EQ(result.out, "2\n1\n0\n") << result.err;
  EXPECT_EQ(occurrences(result.err, "Read-only file system"), 1U);
  EXPECT_EQ(occurrences(result.err, "No space left on device"), 1U);
  expect_as_unbroken();
}

TEST_F(Recovery, TheBarReachesATerminalThroughMpirun) {
  write_job(kDawdlingJob);
  folder_.write("slow", "");
  REQUIRE_OR_SKIP(run({"script", "--version"}).exit_code == 0, "needs util-linux's script");
  Process terminal({"script", "-qefc", "\"$WHALEFARM\" run job.toml -j 2", "screen"},
                   {.directory = folder_.path(),
                    .environment = {"TERM=xterm", "WHALEFARM=" + program("whalefarm")}});
  EXPECT_TRUE(eventually([&] { return occurrences(read_file(folder_ / "screen"), "\r[") > 0; }));
  std::filesystem::remove(folder_ / "slow");
  EXPECT_THAT(terminal.wait().out, HasSubstr("0/4 runs  ETA"));
}

// As that of Open MPI 5 does when it has lost a host.
TEST_F(Recovery, TheBatchScriptsRequeueIfMpirunReportsSuccessTooSoon) {
  folder_.write("job.toml", R"(runs = 1000
algorithms = "wsa"
problems = {name = "wsaic/F1", evaluations = 500})");
  folder_.write("mpirun", R"(#!/bin/sh
[ "$1" != --version ] && shift 2 && "$@" $STOP
exit 0
)");
  folder_.write("scontrol", "#!/bin/sh\necho \"$@\"\n");
  expect_exit(0, {"chmod", "+x", "mpirun", "scontrol"});
  const std::filesystem::path scripts = source_dir() / "slurm";
  for (const Command& batch :
       {Command{scripts / "whalefarm.sbatch", "job.toml"},
        Command{scripts / "solve.sbatch", "calls.h5", "--expression=x1^2", "--bounds=-1:1"}}) {
    std::vector<std::string> environment = {"PATH=" + folder_.path().string() + ":/usr/bin:/bin",
                                            "WHALEFARM=" + program("whalefarm"),
                                            "WHALEFARM_LAUNCHER=mpirun",
                                            "SLURM_JOB_ID=7",
                                            "SLURM_TASKS_PER_NODE=2",
                                            "STOP=--time-limit=1e-9"};
    EXPECT_THAT(expect_exit(75, batch, environment).out, HasSubstr("requeue 7"));
    environment.pop_back();
    EXPECT_EQ(occurrences(expect_exit(0, batch, environment).out, "requeue"), 0U);
  }
}

TEST_F(Recovery, SlurmWarnsRequeuesAndCompletes) {
  const bool has_slurm =
      run({"sh", "-c",
           "PATH=$PATH:/usr/sbin; for p in slurmctld slurmd munged sbatch ip; do "
           "command -v $p || exit; done; unshare --net --pid --fork true"})
          .exit_code == 0;
  REQUIRE_OR_SKIP(geteuid() == 0 && has_slurm, "needs root, Slurm, munge and namespaces");
  write_job(kDawdlingJob);
  const ProcessResult result =
      expect_exit(0,
                  {script("private_slurm.sh"), folder_ / "slurm", script("slurm_scenario.sh"),
                   source_dir() / "slurm", "job.toml"},
                  {"WHALEFARM=" + program("whalefarm")});
  for (const std::string log :
       {"srun.log", "mpirun.log", "array/shard-1.log", "array/shard-2.log"}) {
    const std::string name = std::filesystem::path(log).filename();
    EXPECT_THAT(result.out, HasSubstr(name + " ExitCode=0:0"));
    EXPECT_THAT(read_file(folder_ / log),
                ::testing::ContainsRegex("stopped by a signal.*requeuing.*from checkpoints"));
  }
  expect_as_unbroken({"srun.h5"});
  expect_as_unbroken({"mpirun.h5"});
  expect_as_unbroken({"array/results-1-of-2.h5", "array/results-2-of-2.h5"});
  EXPECT_TRUE(has("array/report/summary.csv")) << read_file(folder_ / "array/report.log");
  EXPECT_THAT(result.out, HasSubstr("stalled.log ExitCode=1:0 Restarts=2"));
  EXPECT_EQ(occurrences(read_file(folder_ / "lone.log"), "srun --mpi=pmix"), 1U);
  EXPECT_FALSE(has("lone.h5"));

  for (const auto& [log, text] : {std::pair{"fallback.log", "can not load PMIx library"},
                                  {"fallback.log", "on 2 workers"},
                                  {"shell.log", "on 1 worker"},
                                  {"step.log", "on 1 worker"},
                                  {"nested.log", "on 2 workers"},
                                  {"wrapped.log", "on 1 worker"}}) {
    EXPECT_EQ(occurrences(read_file(folder_ / log), text), 1U) << log << read_file(folder_ / log);
  }
  EXPECT_EQ(occurrences(read_file(folder_ / "step.log"), "whalefarm: "), 1U);
  for (const char* log : {"srun.log", "nested.log"}) {
    EXPECT_EQ(occurrences(read_file(folder_ / log), "does not work here"), 0U) << log;
  }
}

}  // namespace
}  // namespace whalefarm::test
