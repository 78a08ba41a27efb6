#include <fcntl.h>
#include <zlib.h>

#include "store/sample.h"
#include "support/process.h"
#include "whalefarm/store/checkpoints.h"
#include "whalefarm/store/hdf5.h"
#include "whalefarm/store/journal.h"

namespace whalefarm::test {
namespace {

namespace fs = std::filesystem;

TEST(ResultsFile, KeepsEveryField) {
  const TempDir folder;
  for (const Results& results : {sample_results(), Results{}}) {
    write_results(folder / "a.h5", results);
    EXPECT_EQ(bytes_of(read_results(folder / "a.h5")), bytes_of(results));
  }
}

TEST(ResultsFile, KeepsRunsThatSpanChunksAndCanLeaveThemOut) {
  const TempDir folder;
  Results results = sample_results();
  for (RunRecord& run : results.runs) {
    for (std::size_t i = 0; i < hdf5::kChunk / 3 && !run.failed; ++i) {
      run.solutions.push_back(run.solutions[0]);
      run.solutions.back().x[0] = static_cast<double>(i);
    }
  }
  write_results(folder / "a.h5", results);
  EXPECT_TRUE(bytes_of(read_results(folder / "a.h5")) == bytes_of(results));
  for (RunRecord& run : results.runs) run.solutions.clear();
  EXPECT_EQ(bytes_of(read_results(folder / "a.h5", {.solutions = false})), bytes_of(results));
}

TEST(FormatOne, FileAndJournalOpenWhole) {
  const fs::path fixtures = source_dir() / "tests/store";
  const Results stored = read_results(fixtures / "format-1.h5");
  EXPECT_EQ(stored.format_version, 1);
  EXPECT_EQ(bytes_of(stored), bytes_of(sample_results()));

  const TempDir folder;
  folder.write("a.h5.work/journal", read_file(fixtures / "format-1.journal"));
  EXPECT_EQ(bytes_of(read_results(folder / "a.h5")), bytes_of(sample_results()));
}

TEST(ResultsFile, RefusesWhatItCannotRead) {
  const TempDir folder;
  const auto write_header = [&](const char* name, const std::string& format, int version) {
    hdf5::Handle file = hdf5::create_file(folder / name);
    hdf5::write_attribute(file, "format", format);
    hdf5::write_attribute(file, "format_version", version);
    hdf5::close_file(std::move(file));
    return folder / name;
  };
  write_results(folder / "whole.h5", sample_results());
  const std::vector<std::pair<fs::path, std::string>> cases = {
      {folder / "missing.h5", "No such file"},
      {folder.path(), "not a whalefarm results file"},
      {folder.write("thesis.txt", "Chapter 1"), "not a whalefarm results file"},
      {write_header("foreign.h5", "spectra", 1), "not a whalefarm results file"},
      {write_header("newer.h5", "whalefarm results", kFormatVersion + 1), "use a newer release"},
      {write_header("hollow.h5", "whalefarm results", 1), "damaged"},
      {folder.write("cut.h5", read_file(folder / "whole.h5").substr(0, 9000)), "damaged"},
  };
  for (const auto& [file, message] : cases) {
    EXPECT_THROW_WITH(read_results(file), InputError, message);
  }
}

class JournalFile : public ::testing::Test {
 protected:
  JournalFile() {
    Journal journal(File(path_, O_RDWR | O_CREAT));
    for (const std::string& payload : payloads_) {
      journal.append(EntryKind::kRun, payload);
      ends_.push_back(fs::file_size(path_));
    }
    whole_ = read_file(path_);
  }

  // Writes `bytes` as the journal, and returns what a scan finds before and after one more entry.
  std::vector<std::string> recover(const std::string& bytes) {
    folder_.write("journal", bytes);
    std::vector<std::string> found;
    const auto collect = [&](std::uint64_t, const JournalEntry& entry) {
      found.push_back(entry.payload);
    };
    Journal journal(File(path_, O_RDWR));
    journal.scan(collect);
    journal.append(EntryKind::kRun, "more");
    std::vector<std::string> before = std::exchange(found, {});
    Journal(File(path_, O_RDONLY)).scan(collect);
    EXPECT_EQ(found.back(), "more");
    found.pop_back();
    EXPECT_EQ(found, before);
    return before;
  }

  TempDir folder_;
  fs::path path_ = folder_ / "journal";
  std::vector<std::string> payloads_ = {"first", "", "with a false marker \x89WFJ in it", "last"};
  std::vector<std::size_t> ends_;
  std::string whole_;
};

TEST_F(JournalFile, TruncationAtAnyOffsetCostsOnlyTheTail) {
  for (std::size_t size = 0; size <= whole_.size(); ++size) {
    const auto whole_entries = std::ranges::upper_bound(ends_, size) - ends_.begin();
    EXPECT_EQ(recover(whole_.substr(0, size)),
              std::vector(payloads_.begin(), payloads_.begin() + whole_entries))
        << size;
  }
}

TEST_F(JournalFile, AnyFlippedBitCostsOnlyItsEntry) {
  for (std::size_t bit = 0; bit < 8 * whole_.size(); ++bit) {
    std::string bytes = whole_;
    bytes[bit / 8] = static_cast<char>(bytes[bit / 8] ^ (1 << bit % 8));
    std::vector<std::string> others = payloads_;
    others.erase(others.begin() + (std::ranges::upper_bound(ends_, bit / 8) - ends_.begin()));
    EXPECT_EQ(recover(bytes), others) << bit;
  }
}

TEST_F(JournalFile, ALongGapOfZerosIsSteppedOver) {
  EXPECT_EQ(recover(whole_.insert(ends_[0], 100'000, '\0')), payloads_);
}

TEST_F(JournalFile, ANewerFormatIsRefusedAndNotTakenForDamage) {
  whole_[4] = kFormatVersion + 1;
  const auto checksum = crc32(0, reinterpret_cast<const Bytef*>(whole_.data()), 16);
  whole_.replace(16, 4, to_bytes(static_cast<std::uint32_t>(checksum)));
  EXPECT_THROW_WITH(recover(whole_), InputError, "use a newer release");
}

TEST(CheckpointFile, IsLoadedWholeOrNotAtAll) {
  const TempDir folder;
  const WorkFolder work(folder / "a.h5");
  folder.write("a.h5.work/notes.txt", "no checkpoint");
  const Checkpoints checkpoints(work);
  const Checkpoint saved{{0xab, 12}, 500, "state"};
  checkpoints.save({saved.key, 100, "an older state"});
  checkpoints.save(saved);
  EXPECT_EQ(checkpoints.list(), std::vector{saved.key});
  EXPECT_EQ(to_bytes(checkpoints.load(saved.key)), to_bytes(std::optional(saved)));

  const std::string name = "a.h5.work/00000000000000ab-12.checkpoint";
  const std::string whole = read_file(folder / name);
  for (std::size_t at = 0; at < whole.size(); ++at) {
    std::string flipped = whole;
    flipped[at] = static_cast<char>(~flipped[at]);
    for (const std::string& bytes : {flipped, whole.substr(0, at)}) {
      folder.write(name, bytes);
      EXPECT_FALSE(checkpoints.load(saved.key)) << at;
    }
  }
}

}  // namespace
}  // namespace whalefarm::test
