#include <fcntl.h>

#include <set>

#include "store/sample.h"
#include "support/fuzz.h"
#include "support/process.h"
#include "whalefarm/store/journal.h"

namespace whalefarm::test {
namespace {

constexpr int kRounds = 500;

std::set<std::string> payloads_in(Journal& journal) {
  std::set<std::string> payloads;
  journal.scan([&](std::uint64_t, const JournalEntry& entry) { payloads.insert(entry.payload); });
  return payloads;
}

TEST(JournalFuzz, DamageCostsOnlyTheEntriesThatItTouchesAndInventsNone) {
  const TempDir folder;
  std::map<std::string, std::string> stored_forms;  // By payload.
  Journal whole(File(folder / "whole", O_RDWR | O_CREAT));
  for (std::uint32_t run = 1; run <= 12; ++run) {
    const std::string payload = to_bytes(sample_run(built_in_cell(), run));
    const std::uint64_t offset = whole.append(EntryKind::kRun, payload);
    stored_forms[payload] = read_file(whole.path()).substr(offset);
  }
  const std::string original = read_file(whole.path());
  const std::uint64_t seed = next_seed();
  for (int round = 0; round < kRounds; ++round) {
    RandomStream random(seed, round);
    const std::string bytes = damaged(original, random);
    std::set<std::string> intact;
    for (const auto& [payload, form] : stored_forms) {
      if (bytes.find(form) != std::string::npos) intact.insert(payload);
    }
    Journal journal(File(folder.write("journal", bytes), O_RDWR));
    ASSERT_TRUE(payloads_in(journal) == intact) << "seed " << seed << ", round " << round;
    journal.append(EntryKind::kRun, *intact.insert("one more").first);
    ASSERT_TRUE(payloads_in(journal) == intact) << "seed " << seed << ", round " << round;
    journal.remove();
  }
}

// Returns how many were refused. Any other exception, or a crash, fails the test.
template <class T>
int read_damaged_copies(const T& value) {
  RandomStream random(next_seed());
  int refused = 0;
  for (int round = 0; round < kRounds; ++round) {
    try {
      JournalEntry{EntryKind::kRun, damaged(to_bytes(value), random), kFormatVersion}.read<T>();
    } catch (const IoError&) {
      ++refused;
    }
  }
  return refused;
}

TEST(JournalFuzz, NonsenseBehindASoundChecksumIsAnErrorAndNoCrash) {
  EXPECT_GT(read_damaged_copies(sample_run(built_in_cell(), 3)), kRounds / 2);
  EXPECT_GT(read_damaged_copies(sample_results().catalogue()), kRounds / 2);
}

}  // namespace
}  // namespace whalefarm::test
