#include "whalefarm/experiment/run/convoy.h"

#include <gmock/gmock.h>

#include "farm/parts.h"
#include "whalefarm/farm/agenda.h"
#include "whalefarm/problems/registry.h"

namespace whalefarm::test {
namespace {

using ::testing::ElementsAre;

std::vector<std::size_t> batch_sizes(std::size_t workers, int runs) {
  Scheduler scheduler = scheduler_of(workers, {{100, runs}});
  scheduler.allow_convoys(0);
  std::vector<std::size_t> sizes;
  while (const std::optional<Batch> batch = scheduler.next()) {
    sizes.push_back(batch->runs.size());
    EXPECT_EQ(batch->in_convoys, batch->runs.size() > 1);
  }
  return sizes;
}

TEST(ConvoyScheduling, NoWorkerIsLeftWithoutWorkForAConvoy) {
  EXPECT_THAT(batch_sizes(1, 22), ElementsAre(8, 8, 6));
  EXPECT_THAT(batch_sizes(2, 21), ElementsAre(8, 8, 1, 1, 1, 1, 1));
  EXPECT_THAT(batch_sizes(2, 8), ElementsAre(1, 1, 1, 1, 1, 1, 1, 1));
  EXPECT_EQ(batch_sizes(51, 51).size(), 51U);
}

// Even if a convoy turns out to be no faster than its runs one after another.
TEST(ConvoyScheduling, AJobNeverEndsMuchLaterForThem) {
  RandomStream random(1);
  for (int round = 0; round < 300; ++round) {
    const std::size_t workers = 1 + random.below(40);
    std::vector<std::pair<double, int>> cells(1 + random.below(6));
    for (auto& cell : cells) cell = {random.uniform(1, 100), 1 + random.below(60)};
    Scheduler with = scheduler_of(workers, cells);
    for (std::size_t cell = 0; cell < cells.size(); ++cell) with.allow_convoys(cell);
    const double without = simulate(scheduler_of(workers, cells), workers).wall_seconds;
    EXPECT_LE(simulate(with, workers).wall_seconds, 1.02 * without + std::ranges::max(cells).first);
  }
}

TEST(ConvoyScheduling, AForecastCountsTheirOwnTime) {
  Scheduler scheduler = scheduler_of(1, {{10, 17}});
  scheduler.allow_convoys(0, 50);
  EXPECT_EQ(simulate(scheduler, 1).wall_seconds, 50 + 50 + 10);
}

class Convoys : public FarmParts {
 protected:
  void SetUp() override {
    if (!forms_convoys(cell_)) GTEST_SKIP() << "convoys need AVX2";
  }

  // Returns how many records the workers have sent.
  std::size_t expect_records_as_alone() const {
    const auto problem = make_problem(cell_.spec);
    std::set<std::uint32_t> numbers;
    for (const WorkerReport& report : link_.reports) {
      for (RunRecord record : report.records) {
        EXPECT_TRUE(numbers.insert(record.run).second);
        EXPECT_GT(record.seconds, 0);
        const RunRecord alone = run_task(cell_, record.run, *problem);
        record.seconds = alone.seconds;
        EXPECT_TRUE(to_bytes(record) == to_bytes(alone)) << "run " << record.run;
      }
    }
    return numbers.size();
  }

  Cell cell_ = job_of("name = 'wsaic/F2'\nevaluations = 2e5").cells.at(0);
  RecordingLink link_;
};

TEST_F(Convoys, OnlyBuiltInProblemsOfFewDimensionsFormThem) {
  EXPECT_FALSE(forms_convoys(job_of("name = 'wsaic/F2'").cells.at(1)));
  EXPECT_FALSE(forms_convoys(job_of("name = 'wsaic/F9'").cells.at(0)));
  EXPECT_FALSE(
      forms_convoys(job_of("name = 'mine'\nexpression = 'x1'\nbounds = [[0, 1]]").cells.at(0)));
}

TEST_F(Convoys, EachRunKeepsItsOwnRecordAndTrace) {
  Worker(link_).execute({cell_, {1, 2, 3, 5, 8, 13, 21, 34}, "", 300, true});
  EXPECT_EQ(expect_records_as_alone(), 8U);
}

TEST_F(Convoys, EachRunGoesOnAloneFromItsOwnCheckpoints) {
  Worker(link_).execute({cell_, {1, 2, 3, 4, 5, 6, 7}, "", 1e-6, true});
  std::map<std::uint32_t, std::vector<Checkpoint>> saved;
  for (const WorkerReport& report : std::exchange(link_.reports, {})) {
    if (report.checkpoint) saved[report.checkpoint->key.run].push_back(*report.checkpoint);
  }
  for (const auto& [run, all] : saved) {
    Worker(link_).execute({cell_, {run}, all[all.size() / 2].state, 300});
    EXPECT_TRUE(link_.reports.back().warnings.empty());
  }
  EXPECT_EQ(expect_records_as_alone(), 7U);
}

TEST_F(Convoys, AStopSavesEveryRun) {
  cell_.problem.evaluations = 1'000'000'000'000;
  link_.stop = true;
  Worker(link_).execute({cell_, {1, 2, 3, 4, 5, 6, 7, 8, 9}, "", 300, true});
  std::vector<std::uint32_t> saved;
  for (const WorkerReport& report : link_.reports) {
    if (report.checkpoint) saved.push_back(report.checkpoint->key.run);
  }
  EXPECT_THAT(saved, ElementsAre(1, 2, 3, 4, 5, 6, 7, 8));
  EXPECT_TRUE(link_.reports.back().last && link_.reports.back().stopped);
}

TEST_F(Convoys, TheOutlookFollowsRunsThatEndOutOfOrder) {
  const Store store(folder_ / "results.h5", {{}, CellList({cell_}), {}});
  Agenda agenda(store, 1);
  const std::size_t given = agenda.assign(0)->runs.size();
  ASSERT_GE(given, 8U);
  WorkerReport report;
  report.progress = {8 * 100'000UL, 8 * 5};  // Eight halves of 10 s.
  agenda.settle(0, report);
  EXPECT_DOUBLE_EQ(agenda.outlook().seconds_left, 36 * 10);
  report.records.emplace_back().run = 5;
  report.records.back().seconds = 10;
  report.progress = {7 * 150'000UL, 7 * 7.5};
  agenda.settle(0, report);
  EXPECT_DOUBLE_EQ(agenda.outlook().seconds_left, 32 * 10 + 7 * 2.5);
}

}  // namespace
}  // namespace whalefarm::test
