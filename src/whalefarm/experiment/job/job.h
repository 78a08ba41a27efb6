#pragma once

#include <filesystem>
#include <string>

#include "whalefarm/experiment/cell_list.h"

namespace whalefarm {

struct Job {
  std::string text;
  CellList cells;                    // Problem by problem, each with every algorithm.
  double checkpoint_interval = 300;  // Seconds.
};

// Reads a job file and checks all of it, data included, without calling a user's objective. A
// `data_dir` replaces the file's. Throws InputError, which names the file and the line.
Job load_job(const std::filesystem::path& file, const std::filesystem::path& data_dir = {});

}  // namespace whalefarm
