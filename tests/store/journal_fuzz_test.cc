#include <fcntl.h>

#include <set>

#include "store/sample.h"
#include "support/process.h"
#include "whalefarm/core/random.h"
#include "whalefarm/store/journal.h"

namespace whalefarm::test {
namespace {

constexpr int kRounds = 500;

// One more with each of --gtest_repeat, so that a longer run tries new cases.
std::uint64_t next_seed() {
  static std::uint64_t seed = 0;
  return ++seed;
}

// What crashes, bad disks and careless copies do to a file.
std::string damaged(std::string bytes, RandomStream& random) {
  for (std::size_t blows = 1 + random.below(4); blows > 0 && !bytes.empty(); --blows) {
    const std::size_t at = random.below(bytes.size());
    const std::size_t length = 1 + random.below(std::size_t{1} << random.below(11));
    const std::string elsewhere = bytes.substr(random.below(bytes.size()), length);
    const std::string replacements[] = {
        {},
        std::string(length, '\0'),
        std::string(length, '\xff'),
        elsewhere,
        "\x89WFJ",
        to_bytes(random.bits()),
        std::string(1, static_cast<char>(bytes[at] ^ 1 << random.below(8)))};
    const std::string& replacement = replacements[random.below(std::size(replacements))];
    const std::size_t removed[] = {0, length, replacement.size(), replacement.size(), bytes.size()};
    bytes.replace(at, removed[random.below(std::size(removed))], replacement);
  }
  return bytes;
}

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
