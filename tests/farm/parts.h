#pragma once

#include <gtest/gtest.h>

#include "support/files.h"
#include "whalefarm/core/random.h"
#include "whalefarm/experiment/job/job.h"
#include "whalefarm/farm/scheduler.h"
#include "whalefarm/farm/worker.h"

namespace whalefarm::test {

// A scheduler with the given seconds and number of runs for each cell.
inline Scheduler scheduler_of(std::size_t workers,
                              const std::vector<std::pair<double, int>>& cells) {
  Scheduler scheduler(workers);
  for (const auto& [seconds, runs] : cells) {
    const std::size_t cell = scheduler.add_cell(seconds);
    for (int run = 1; run <= runs; ++run) scheduler.add_run(cell, run);
  }
  return scheduler;
}

class FarmParts : public ::testing::Test {
 protected:
  Job job_of(const std::string& problem) {
    return load_job(folder_.write("job.toml",
                                  "runs = 40\nalgorithms = ['wsa-ic', 'ncde']\n"
                                  "[[problems]]\n" +
                                      problem));
  }

  TempDir folder_;
};

struct RecordingLink : MasterLink {
  void send(const WorkerReport& report) override { reports.push_back(report); }
  bool stop_requested() override { return stop; }

  std::vector<WorkerReport> reports;
  bool stop = false;
};

}  // namespace whalefarm::test
