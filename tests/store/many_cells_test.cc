// Cells are kept in blocks, and tables pass in batches. These lists are long enough to have
// several.
#include <gtest/gtest.h>

#include "store/sample.h"
#include "support/files.h"
#include "whalefarm/core/random.h"
#include "whalefarm/store/store.h"

namespace whalefarm::test {
namespace {

// The labels grow, so that the widest text comes last.
Results results_with(std::size_t count) {
  Results results;
  results.job_texts = {"a sweep"};
  for (std::size_t i = 0; i < count; ++i) {
    Cell& cell = results.cells.emplace_back(i % 7 == 3 ? user_cell() : built_in_cell());
    cell.id = digest(std::to_string(i));
    cell.label += std::string(i / 1000, '+');
    cell.options["intensity"] = std::to_string(i);
    results.runs.push_back(sample_run(cell, 1 + i % 3));
  }
  return results;
}

TEST(ManyCells, AListGivesEachBackAndIsStoredLikeAVector) {
  for (const std::size_t count : {0, 1, 500}) {
    const std::vector<Cell> cells = results_with(count).cells;
    const CellList list(cells);
    for (std::size_t i = count; i-- > 0;) ASSERT_TRUE(to_bytes(list.at(i)) == to_bytes(cells[i]));
    std::string pieces;
    list.pass_bytes([&](std::string_view piece) { pieces += piece; });
    EXPECT_TRUE(pieces == to_bytes(cells));
    EXPECT_TRUE(to_bytes(list) == pieces);
    CellList restored;
    from_bytes(pieces, restored);
    EXPECT_TRUE(to_bytes(restored.unpacked()) == pieces);
  }
}

TEST(ManyCells, AllComeBackFromTheJournalAndFromTheFile) {
  for (const std::size_t count : {4096, 8200}) {
    const TempDir folder;
    const Results results = results_with(count);
    {
      Store killed(folder / "results.h5", results.catalogue());
      for (const RunRecord& run : results.runs) killed.add(run);
    }
    EXPECT_TRUE(bytes_of(read_results(folder / "results.h5")) == bytes_of(results));
    Store(folder / "results.h5", results.catalogue()).close();
    EXPECT_FALSE(exists(folder / "results.h5.work"));
    EXPECT_TRUE(bytes_of(read_results(folder / "results.h5")) == bytes_of(results));
  }
}

}  // namespace
}  // namespace whalefarm::test
