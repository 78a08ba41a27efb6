#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "whalefarm/experiment/record.h"

namespace whalefarm {

// The contents of a results file.
struct Results {
  int format_version = 0;
  std::vector<std::string> job_texts;  // Every job that wrote to the file, the latest last.
  std::vector<Cell> cells;             // The latest job's in its order, then the earlier ones.
  std::vector<RunRecord> runs;         // At most one per cell and run number, failed ones included.
};

// The bulky parts of a record, which a reader may do without.
struct Detail {
  bool solutions = true;
  bool traces = true;
};

// Works on a finished file, during a run and after a crash. Throws InputError if the file is
// missing, someone else's or of a newer format.
Results read_results(const std::filesystem::path& file, Detail detail = {});

}  // namespace whalefarm
