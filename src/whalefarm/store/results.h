#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "whalefarm/experiment/cell_list.h"

namespace whalefarm {

// Of both the HDF5 file and the journal. Every later release must still read every earlier format.
inline constexpr int kFormatVersion = Archive::kFormat;

// What the runs in a results file are runs of.
struct Catalogue {
  std::vector<std::string> job_texts;  // Every job that wrote to the file, the latest last.
  CellList cells;                      // The latest job's in its order, then the earlier ones.
  Shard shard;                         // The part of the latest job that this file is for.

  // Adds the jobs and cells that only `earlier` has; the cells as no longer current.
  void inherit(Catalogue earlier);

  void serialize(Archive& archive) { archive(job_texts, cells, shard); }
  // The same bytes, a small piece at a time.
  void pass_bytes(const std::function<void(std::string_view)>& take) const;
};

// The contents of a results file.
struct Results {
  Catalogue catalogue() const { return {job_texts, CellList(cells), shard}; }

  std::vector<std::string> job_texts;
  std::vector<Cell> cells;
  Shard shard;
  int format_version = 0;
  // At most one per cell and run number, failed ones included, in order of cell and number.
  std::vector<RunRecord> runs;
};

// The bulky parts of a record, which a reader may do without.
struct Detail {
  bool solutions = true;
  bool traces = true;
};

// Works on a finished file, during a run and after a crash. Throws InputError if the file is
// missing, someone else's or of a newer format.
Results read_results(const std::filesystem::path& file, Detail detail = {});

// Writes a finished file, in place of any that is there. Throws IoError.
void write_results(const std::filesystem::path& file, const Results& results);

}  // namespace whalefarm
