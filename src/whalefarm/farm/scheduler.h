#pragma once

#include <cstdint>
#include <optional>
#include <queue>
#include <set>
#include <tuple>
#include <vector>

namespace whalefarm {

// Runs of one cell for one worker.
struct Batch {
  std::size_t cell = 0;  // In the order of Scheduler::add_cell().
  std::vector<std::uint32_t> runs;
  bool resumes = false;  // Then it is a single run, which has a checkpoint.
  bool in_convoys = false;
};

struct Forecast {
  double wall_seconds = 0;
  double busy_share = 0;  // Of the workers' time.
};

// Decides what an idle worker does next: runs that have a checkpoint first, so that those do not
// pile up, and otherwise the longest, so that the job ends on short ones. It reads no clock and
// knows no MPI, so a plan can simulate it.
class Scheduler {
 public:
  explicit Scheduler(std::size_t workers) : workers_(workers) {}

  // `guess` stands for the seconds of a run until observe() knows better.
  std::size_t add_cell(double guess, bool may_batch = true);
  // The cell's runs may then go in convoys, if that leaves no worker without work. One takes
  // `seconds`, if that is known.
  void allow_convoys(std::size_t cell, std::optional<double> seconds = {});
  void add_run(std::size_t cell, std::uint32_t run, bool resumes = false);
  // Takes note that the `share` of a run (1 for a whole one) took `seconds`.
  void observe(std::size_t cell, double seconds, double share = 1);

  std::optional<Batch> next();
  // Plays the job through, as if every run took just as long as the scheduler expects.
  friend Forecast simulate(Scheduler scheduler, std::size_t workers);

  bool empty() const { return ready_.empty(); }
  bool has_measured(std::size_t cell) const { return cells_[cell].observed_share > 0; }
  // For one run.
  double seconds(std::size_t cell) const { return cells_[cell].seconds; }
  std::size_t waiting(std::size_t cell) const {
    return cells_[cell].fresh_count() + cells_[cell].resuming.size();
  }

 private:
  struct Queue {
    std::size_t fresh_count() const { return fresh.size() - taken; }

    double seconds = 0;
    bool may_batch = true;
    bool forms_convoys = false;
    std::optional<double> convoy_seconds{};
    double observed_seconds = 0;
    double observed_share = 0;
    std::vector<std::uint32_t> fresh{};  // Not a deque, which takes 600 bytes even when empty.
    std::size_t taken = 0;               // From the front of those.
    std::vector<std::uint32_t> resuming{};
  };
  using Priority = std::tuple<bool, double, std::size_t>;

  // Calls `change` on a cell's queue, and keeps the order and the total true.
  template <class Change>
  void update(std::size_t cell, const Change& change);
  std::size_t batch_size(std::size_t cell) const;
  bool has_room_for(double seconds) const;
  double next_start() const;
  void book(const Batch& batch);

  std::size_t workers_;
  std::vector<Queue> cells_;
  std::set<Priority> ready_;  // The cells with waiting runs, the most urgent first.
  double waiting_seconds_ = 0;
  // When each worker that has had a batch is expected to be idle again. The sum is all work given.
  std::priority_queue<double, std::vector<double>, std::greater<>> busy_until_;
  double booked_seconds_ = 0;
  double last_end_ = 0;
};

Forecast simulate(Scheduler scheduler, std::size_t workers);

}  // namespace whalefarm
