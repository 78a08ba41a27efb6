#pragma once

#include <vector>

#include "whalefarm/farm/messages.h"
#include "whalefarm/farm/scheduler.h"
#include "whalefarm/store/store.h"

namespace whalefarm {

// The master's books: which runs wait, which worker has which, and how long the rest will take.
class Agenda {
 public:
  struct Counts {
    std::size_t total = 0;
    std::size_t done = 0;
    std::size_t failed = 0;
    std::size_t remaining() const { return total - done - failed; }
  };
  struct Outlook {
    double fraction = 0;  // Of the work, not of the runs.
    double seconds_left = 0;
  };

  // Lists the runs of the store's latest job that it lacks or holds as failed.
  Agenda(const Store& store, std::size_t workers);

  // Times the built-in problems briefly, if the job is long enough for a good order to repay that.
  void calibrate(double most_seconds);

  // Null if no run is waiting.
  const Batch* assign(std::size_t worker);
  void settle(std::size_t worker, const WorkerReport& report);

  bool is_busy(std::size_t worker) const { return assignments_[worker].busy; }
  bool any_busy() const { return busy_count_ > 0; }
  std::size_t busy_workers() const { return busy_count_; }
  bool any_waiting() const { return !scheduler_.empty(); }
  const Cell& cell_of(std::size_t worker) const { return assignments_[worker].cell; }
  const Counts& counts() const { return counts_; }
  // As at the start: the runs to be tried again, and those that go on from a checkpoint.
  std::size_t retries() const { return retries_; }
  std::size_t resumptions() const { return resumptions_; }
  Outlook outlook() const;

 private:
  struct Assignment {
    Batch batch;  // Less the runs that have finished.
    Cell cell;
    std::size_t finished = 0;
    // What the scheduler has been told of the runs under way, added up.
    double share = 0;
    double seconds = 0;
    bool busy = false;
    Stopwatch clock{};
    double seconds_in_runs = 0;  // In those that have finished.
  };

  void add_cell(const Cell& cell, const Store& store);
  void observe(Assignment& assignment, double share, double seconds);
  double guess_correction() const;

  const CellList& cells_;
  Scheduler scheduler_;
  std::vector<Assignment> assignments_;
  std::vector<std::size_t> planned_;  // The runs of each of the job's cells.
  std::vector<double> guesses_;
  std::vector<bool> built_in_;
  std::size_t busy_count_ = 0;
  // What workers spent between runs, on setting up and on messages, and over how many runs.
  double overhead_seconds_ = 0;
  double overhead_runs_ = 0;
  Counts counts_;
  std::size_t retries_ = 0;
  std::size_t resumptions_ = 0;
};

}  // namespace whalefarm
