#include <algorithm>
#include <cmath>
#include <set>
#include <thread>

#include "whalefarm/cli/arguments.h"
#include "whalefarm/cli/columns.h"
#include "whalefarm/cli/commands.h"
#include "whalefarm/experiment/cell.h"
#include "whalefarm/experiment/job.h"
#include "whalefarm/experiment/job_limits.h"
#include "whalefarm/experiment/wording.h"
#include "whalefarm/farm/cost.h"
#include "whalefarm/farm/exit_code.h"
#include "whalefarm/farm/progress.h"
#include "whalefarm/farm/scheduler.h"

namespace whalefarm::cli {
namespace {

struct Cost {
  const Cell* cell = nullptr;
  double seconds = 0;  // Of one run.

  double total() const { return seconds * cell->planned_runs; }
};

// Times the cells, the dearest by guess first and longest, since those decide the total. If there
// are too many to time, the rest are guessed, on the scale that the others showed.
std::vector<Cost> estimate(const std::vector<const Cell*>& cells) {
  constexpr double kAllowance = 15;
  constexpr double kShortest = 0.02;
  constexpr double kLongest = 0.5;
  std::vector<Cost> costs(cells.size());
  std::ranges::transform(cells, costs.begin(), [](const Cell* cell) {
    return Cost{cell, guess_seconds(*cell)};
  });
  std::ranges::stable_sort(costs, std::greater{}, &Cost::seconds);
  double root_sum = 0;
  for (const Cost& cost : costs) root_sum += std::sqrt(cost.seconds);

  ProgressBar bar;
  double used = 0;
  double timed = 0;
  double guessed = 0;
  for (Cost& cost : costs) {
    const double share = std::sqrt(cost.seconds) / root_sum;
    const double seconds = std::clamp(kAllowance * share, kShortest, kLongest);
    const auto measured =
        used < 2 * kAllowance ? calibrate_seconds(*cost.cell, seconds) : std::nullopt;
    if (measured) {
      used += std::min(seconds, *measured);
      timed += *measured;
      guessed += cost.seconds;
    } else if (used < 2 * kAllowance) {
      bar.note(fmt::format("warning: a trial of {} failed, so its time is a guess",
                           describe(*cost.cell)));
    }
    cost.seconds = measured.value_or(cost.seconds * (guessed > 0 ? timed / guessed : 1));
    const auto position = static_cast<double>(&cost - costs.data() + 1);
    bar.update(position / static_cast<double>(costs.size()), "calibrating");
  }
  std::ranges::stable_sort(costs, std::greater{}, &Cost::seconds);
  return costs;
}

Forecast forecast(const std::vector<Cost>& costs, std::size_t workers) {
  Scheduler scheduler(workers);
  for (const auto& [cell, seconds] : costs) {
    const std::size_t index = scheduler.add_cell(seconds, !calls_user_code(*cell));
    for (std::uint32_t run = 1; run <= cell->planned_runs; ++run) scheduler.add_run(index, run);
  }
  return simulate(std::move(scheduler), workers);
}

void print_size(const std::string& file, const Job& job) {
  std::set<std::string> labels;
  double evaluations = 0;
  for (const Cell& cell : job.cells) {
    labels.insert(cell.label);
    evaluations += static_cast<double>(cell.problem.evaluations) * cell.planned_runs;
  }
  const std::size_t runs = job.cells.front().planned_runs;
  fmt::print("{}: {} x {} x {} = {}, {:.3g} evaluations\n", file,
             counted(labels.size(), "algorithm"),
             counted(job.cells.size() / labels.size(), "problem"), counted(runs, "run"),
             counted(job.cells.size() * runs, "task"), evaluations);
  std::fflush(stdout);
}

// `costs` has the longest run first.
void print_costs(const std::vector<Cost>& costs) {
  constexpr std::size_t kMostShown = 5;
  double total = 0;
  for (const Cost& cost : costs) total += cost.total();
  const double hours = total / 3600;
  fmt::print("\n{} core-hours on this processor ({} on one core)\n\n",
             hours < 100 ? fmt::format("{:.3g}", hours) : fmt::format("{:.0f}", hours),
             format_duration(total));
  Rows rows = {{"longest runs", "each", "share"}};
  for (const Cost& cost : std::span(costs).first(std::min(costs.size(), kMostShown))) {
    rows.push_back({describe(*cost.cell), format_duration(cost.seconds),
                    fmt::format("{:.0f}%", 100 * cost.total() / total)});
  }
  print_columns(rows, "lrr");
}

void print_forecasts(const std::vector<Cost>& costs,
                     const std::vector<std::size_t>& worker_counts) {
  constexpr double kWellUsed = 0.9;
  Rows rows = {{"workers", "wall time", "busy", "limited by"}};
  for (const std::size_t workers : worker_counts) {
    const auto [wall_seconds, busy_share] = forecast(costs, workers);
    const char* limit = busy_share >= kWellUsed                        ? "the number of workers"
                        : wall_seconds <= 1.01 * costs.front().seconds ? "the longest run"
                                                                       : "the last long runs";
    rows.push_back({std::to_string(workers), format_duration(wall_seconds),
                    fmt::format("{:.0f}%", 100 * busy_share), limit});
  }
  fmt::print("\n");
  print_columns(rows, "rrrl");
}

}  // namespace

int plan(const PlanArguments& arguments) {
  std::vector<std::size_t> worker_counts;
  worker_counts.reserve(arguments.workers.size());
  for (const std::string& text : arguments.workers) {
    worker_counts.push_back(whole_number("--workers", text, 1, kMaxTasks));
  }
  if (worker_counts.empty()) worker_counts = {std::max(1U, std::thread::hardware_concurrency())};

  const Job job = load_job(arguments.job, arguments.data_dir);
  print_size(arguments.job, job);
  std::vector<const Cell*> cells;
  for (const Cell& cell : job.cells) {
    if (arguments.call_objectives || !calls_user_code(cell)) cells.push_back(&cell);
  }
  if (cells.size() < job.cells.size()) {
    fmt::print(
        "No time is estimated for the {} on your own library or command; --call-objectives "
        "lets plan call it.\n",
        counted((job.cells.size() - cells.size()) * job.cells.front().planned_runs, "task"));
  }
  if (cells.empty()) return kExitComplete;
  const std::vector<Cost> costs = estimate(cells);
  print_costs(costs);
  print_forecasts(costs, worker_counts);
  return kExitComplete;
}

}  // namespace whalefarm::cli
