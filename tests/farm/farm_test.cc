#include <gmock/gmock.h>

#include <map>

#include "farm/parts.h"
#include "whalefarm/farm/agenda.h"
#include "whalefarm/farm/cost.h"

namespace whalefarm::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

Batch next_of(Scheduler& scheduler) {
  return scheduler.next().value_or(Batch{.cell = 99, .runs = {}});
}

TEST(Scheduling, CheckpointsGoFirstThenTheLongestAsFarAsIsKnown) {
  Scheduler scheduler = scheduler_of(2, {{10, 1}, {30, 2}, {20, 1}});
  scheduler.add_run(0, 2, true);
  EXPECT_TRUE(next_of(scheduler).resumes);
  EXPECT_EQ(next_of(scheduler).cell, 1U);
  scheduler.observe(1, 1.5, 0.1);  // So a whole run takes 15 s.
  for (const std::size_t cell : {2, 1, 0}) EXPECT_EQ(next_of(scheduler).cell, cell);
  EXPECT_FALSE(scheduler.next());
}

TEST(Scheduling, ShortRunsGoInBatchesThatShrinkAtTheEnd) {
  Scheduler scheduler = scheduler_of(2, {{1.0 / 64, 100}});
  std::vector<std::size_t> sizes;
  while (!scheduler.empty()) sizes.push_back(next_of(scheduler).runs.size());
  EXPECT_THAT(sizes, ElementsAre(16, 16, 16, 13, 9, 7, 5, 4, 3, 2, 2, 1, 1, 1, 1, 1, 1, 1));

  const std::size_t single = scheduler.add_cell(1e-6, false);
  for (int run = 1; run <= 100; ++run) scheduler.add_run(single, run);
  EXPECT_EQ(next_of(scheduler).runs.size(), 1U);
}

TEST(Scheduling, SimulationMatchesWorkedExamples) {
  // One worker does 3, 2, 2 and the other 3, 2.
  const Forecast tight = simulate(scheduler_of(2, {{2, 3}, {3, 2}}), 2);
  EXPECT_EQ(tight.wall_seconds, 7);
  EXPECT_DOUBLE_EQ(tight.busy_share, 12.0 / 14);
  EXPECT_EQ(simulate(scheduler_of(100, {{2, 3}, {3, 2}}), 100).wall_seconds, 3);
}

TEST_F(FarmParts, EveryRunIsDoneOnceHoweverWorkersHandThemBack) {
  const Job job = job_of("name = 'wsaic'\nevaluations = 1e4");
  const Store store(folder_ / "results.h5", {{}, job.cells, {}});
  constexpr std::size_t kWorkers = 5;
  Agenda agenda(store, kWorkers);
  EXPECT_NEAR(agenda.outlook().fraction, 0, 1e-9);
  RandomStream random(1);
  std::map<RunKey, int> done;
  std::vector<std::vector<std::uint32_t>> held(kWorkers);
  while (agenda.any_waiting() || agenda.any_busy()) {
    const std::size_t worker = random.below(kWorkers);
    std::vector<std::uint32_t>& runs = held[worker];
    if (!agenda.is_busy(worker)) {
      if (const Batch* batch = agenda.assign(worker)) runs = batch->runs;
      continue;
    }
    WorkerReport report;
    for (; !runs.empty() && random.uniform() < 0.7; runs.erase(runs.begin())) {
      RunRecord& record = report.records.emplace_back();
      record.run = runs.front();
      record.seconds = random.uniform(0, 0.1);
      record.failed = runs.front() == 7;
      ++done[{agenda.cell_of(worker).id, runs.front()}];
    }
    report.last = runs.empty() || random.uniform() < 0.5;
    agenda.settle(worker, report);
  }
  EXPECT_EQ(done.size(), 1600U);
  EXPECT_EQ(agenda.counts().done, 1560U);
  EXPECT_EQ(agenda.counts().failed, 40U);
  EXPECT_EQ(agenda.outlook().fraction, 1);
}

TEST_F(FarmParts, TheOutlookFollowsTheReportedPace) {
  const Cell cell = job_of("name = 'wsaic/F1'\nevaluations = 1e9").cells.at(0);
  const Store store(folder_ / "results.h5", {{}, CellList({cell}), {}});
  Agenda agenda(store, 2);
  agenda.assign(0);
  WorkerReport report;
  report.progress = {250'000'000, 5};
  agenda.settle(0, report);
  EXPECT_DOUBLE_EQ(agenda.outlook().seconds_left, (40 * 20.0 - 5) / 2);
  EXPECT_NEAR(agenda.outlook().fraction, 0.25 / 40, 1e-12);
}

TEST_F(FarmParts, CalibrationNeverCallsAUsersObjective) {
  const Job job = job_of(R"(name = "mine"
      command = ["sh", "-c", "touch called; cat"]
      bounds = [[0, 1]]
      evaluations = 1e12)");
  const Store store(folder_ / "results.h5", {{}, job.cells, {}});
  Agenda(store, 2).calibrate(5);
  EXPECT_FALSE(exists(folder_ / "called"));
  EXPECT_GT(calibrate_seconds(job.cells.at(0), 0.01).value_or(0), 1e5);
  EXPECT_TRUE(exists(folder_ / "called"));
}

TEST_F(FarmParts, AStoppedWorkerStillAdvancesAndHandsBackTheRest) {
  RecordingLink link;
  link.stop = true;
  Worker worker(link);
  Order order{job_of("name = 'wsaic/F1'\nevaluations = 1e12").cells.at(0), {3, 4}, "", 300};
  std::uint64_t evaluations = 0;
  for (int attempt = 0; attempt < 2; ++attempt) {
    worker.execute(order);
    const WorkerReport& report = link.reports.back();
    EXPECT_TRUE(report.last && report.stopped && report.records.empty());
    const Checkpoint checkpoint = report.checkpoint.value_or(Checkpoint{});
    EXPECT_EQ(checkpoint.key.run, 3U);
    EXPECT_GT(checkpoint.evaluations, evaluations);
    evaluations = checkpoint.evaluations;
    order.checkpoint = checkpoint.state;
  }
}

TEST_F(FarmParts, AnUnusableCheckpointRestartsItsRunWithAWarning) {
  RecordingLink link;
  Worker(link).execute(
      {job_of("name = 'wsaic/F1'\nevaluations = 100").cells.at(0), {1}, "junk", 300});
  EXPECT_THAT(link.reports.front().warnings, ElementsAre(HasSubstr("starts again")));
  EXPECT_EQ(link.reports.back().records.at(0).evaluations, 100U);
}

TEST_F(FarmParts, AnObjectiveEditedDuringTheJobFailsItsRuns) {
  folder_.write("f.sh", "cat");
  const Job job = job_of("name = 'mine'\ncommand = ['sh', 'f.sh']\nbounds = [[0, 1]]");
  folder_.write("f.sh", "cat # edited");
  RecordingLink link;
  Worker worker(link);
  for (int attempt = 0; attempt < 2; ++attempt) {
    worker.execute({job.cells.at(0), {1}, "", 300});
    const RunRecord& record = link.reports.back().records.at(0);
    EXPECT_TRUE(record.failed);
    EXPECT_THAT(record.ending, HasSubstr("has changed since the job started"));
  }
}

}  // namespace
}  // namespace whalefarm::test
