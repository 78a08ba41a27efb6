#include "whalefarm/store/store.h"

#include <gmock/gmock.h>

#include "store/sample.h"
#include "support/process.h"

namespace whalefarm::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

// A store that goes without close() is left as a killed job leaves it.
class JobStore : public ::testing::Test {
 protected:
  Catalogue job() const { return {{"the job"}, CellList({cell_}), {}}; }

  // The run numbers, negative for a run that failed.
  std::vector<int> stored() const {
    std::vector<int> numbers;
    for (const RunRecord& run : read_results(file_).runs) {
      numbers.push_back((run.failed ? -1 : 1) * static_cast<int>(run.run));
    }
    return numbers;
  }

  void run_job(const Catalogue& catalogue, std::initializer_list<std::uint32_t> numbers) const {
    Store store(file_, catalogue);
    for (const std::uint32_t number : numbers) store.add(sample_run(catalogue.cells.at(0), number));
    store.close();
  }

  TempDir folder_;
  std::filesystem::path file_ = folder_ / "results.h5";
  WorkFolder work_{file_};
  Cell cell_ = built_in_cell();
};

TEST_F(JobStore, RunsAreReadableAtOnceAndAfterACrashAndEndUpInTheFileAlone) {
  {
    Store store(file_, job());
    store.add(sample_run(cell_, 3));
    EXPECT_THAT(stored(), ElementsAre(3));
    EXPECT_TRUE(lock_holder(work_));
  }
  EXPECT_FALSE(lock_holder(work_));
  EXPECT_THAT(stored(), ElementsAre(3));
  run_job(job(), {2, 1});
  EXPECT_FALSE(exists(work_.path()));
  EXPECT_EQ(
      to_bytes(read_results(file_).runs),
      to_bytes(std::vector{sample_run(cell_, 1), sample_run(cell_, 2), sample_run(cell_, 3)}));
}

TEST_F(JobStore, TheFileCatchesUpDuringTheJob) {
  Store store(file_, job());
  store.add(sample_run(cell_, 2));
  EXPECT_TRUE(eventually([&] {
    store.refresh();
    // Another process, since HDF5 need not be safe for two threads.
    return run({"h5dump", "-d", "/runs/run", file_}).out.find("(0): 2") != std::string::npos;
  }));
  store.add(sample_run(cell_, 1));
  store.close();
  EXPECT_THAT(stored(), ElementsAre(1, 2));
}

TEST_F(JobStore, ARetryReplacesAFailureButNothingReplacesASuccess) {
  {
    Store store(file_, job());
    store.add(sample_run(cell_, 1, true));
    store.add(sample_run(cell_, 2));
    store.close();
  }
  EXPECT_THAT(stored(), ElementsAre(-1, 2));
  Store store(file_, job());
  store.add(sample_run(cell_, 1));
  store.add(sample_run(cell_, 2, true));
  EXPECT_THAT(stored(), ElementsAre(1, 2));
  store.close();
  EXPECT_THAT(stored(), ElementsAre(1, 2));
}

TEST_F(JobStore, ChangedSettingsKeepTheOldRunsApartAndChangingBackFindsThem) {
  const Catalogue first = job();
  run_job(first, {1, 2});
  cell_.id = 5;
  cell_.options["intensity"] = "3";
  EXPECT_THAT(Store(file_, job()).notes(),
              ElementsAre(HasSubstr("keeps 2 runs"), HasSubstr("option intensity was 2 and is 3")));
  run_job(job(), {1});
  const Results results = read_results(file_);
  EXPECT_THAT(stored(), ElementsAre(1, 1, 2));
  ASSERT_EQ(results.cells.size(), 2U);
  EXPECT_TRUE(results.cells[0].current && results.cells[0].id == 5);
  EXPECT_FALSE(results.cells[1].current);

  run_job(first, {3});
  EXPECT_THAT(stored(), ElementsAre(1, 2, 3, 1));
  EXPECT_TRUE(read_results(file_).cells[0].current);
}

TEST_F(JobStore, AFinishedJobRunAgainLeavesTheFileUntouched) {
  run_job(job(), {1, 2, 3});
  std::filesystem::create_hard_link(file_, folder_ / "link");
  run_job(job(), {});
  EXPECT_TRUE(equivalent(file_, folder_ / "link"));
}

TEST_F(JobStore, AFileThatIsMovedAwayDuringTheJobIsNotTakenForComplete) {
  run_job(job(), {1});
  {
    Store store(file_, job());
    store.add(sample_run(cell_, 2));
    std::filesystem::rename(file_, folder_ / "moved.h5");
    EXPECT_THROW_WITH(store.close(), IoError, "removed or replaced");
  }
  EXPECT_THAT(stored(), ElementsAre(2));
}

TEST_F(JobStore, DamageInTheJournalIsReportedAndCostsOneRun) {
  {
    Store store(file_, job());
    for (const std::uint32_t number : {1, 2, 3}) store.add(sample_run(cell_, number));
  }
  std::string bytes = read_file(work_.journal());
  bytes[bytes.find("node2")] = 'm';
  folder_.write("results.h5.work/journal", bytes);
  Store store(file_, job());
  EXPECT_THAT(store.notes(), ElementsAre(HasSubstr("is damaged in 1 place")));
  store.close();
  EXPECT_THAT(stored(), ElementsAre(1, 3));
}

TEST_F(JobStore, ACheckpointStaysUntilItsRunHasSucceeded) {
  const RunKey key{cell_.id, 1};
  {
    Store store(file_, job());
    store.save({key, 10, "state"}, true);
    store.add(sample_run(cell_, 1, true));
    store.close();
  }
  Store store(file_, job());
  EXPECT_TRUE(store.has_checkpoint(key) && store.load_checkpoint(key));
  store.add(sample_run(cell_, 1));
  store.sync();
  EXPECT_FALSE(store.has_checkpoint(key) || store.load_checkpoint(key));
}

TEST_F(JobStore, WritesThroughALinkAndOverAnEmptyFile) {
  const std::filesystem::path target = folder_.write("elsewhere/target.h5", "");
  std::filesystem::create_symlink(target, file_);
  run_job(job(), {1});
  EXPECT_TRUE(is_symlink(file_));
  EXPECT_EQ(read_results(target).runs.size(), 1U);
}

}  // namespace
}  // namespace whalefarm::test
