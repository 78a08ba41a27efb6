#include <algorithm>
#include <set>
#include <thread>

#include "whalefarm/cli/arguments.h"
#include "whalefarm/cli/columns.h"
#include "whalefarm/cli/commands.h"
#include "whalefarm/core/wording.h"
#include "whalefarm/experiment/cell.h"
#include "whalefarm/experiment/duration.h"
#include "whalefarm/experiment/job/job.h"
#include "whalefarm/experiment/job/limits.h"
#include "whalefarm/farm/cost.h"
#include "whalefarm/farm/errors.h"
#include "whalefarm/farm/estimate.h"
#include "whalefarm/farm/scheduler.h"

namespace whalefarm::cli {
namespace {

Forecast forecast(const std::vector<Cost>& costs, std::size_t workers) {
  Scheduler scheduler(workers);
  for (const auto& [cell, seconds, convoy_seconds] : costs) {
    const std::size_t index = scheduler.add_cell(seconds, !calls_user_code(*cell));
    if (convoy_seconds) scheduler.allow_convoys(index, convoy_seconds);
    for (std::uint32_t run = 1; run <= cell->planned_runs; ++run) scheduler.add_run(index, run);
  }
  return simulate(std::move(scheduler), workers);
}

void print_size(const std::string& file, const std::vector<Cell>& job) {
  std::set<std::string> labels;
  double evaluations = 0;
  for (const Cell& cell : job) {
    labels.insert(cell.label);
    evaluations += static_cast<double>(cell.problem.evaluations) * cell.planned_runs;
  }
  const std::size_t runs = job.front().planned_runs;
  fmt::print("{}: {} x {} x {} = {}, {:.3g} evaluations\n", file,
             counted(labels.size(), "algorithm"), counted(job.size() / labels.size(), "problem"),
             counted(runs, "run"), counted(job.size() * runs, "task"), evaluations);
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

  const std::vector<Cell> job = load_job(arguments.job, arguments.data_dir).cells.unpacked();
  print_size(arguments.job, job);
  std::vector<const Cell*> cells;
  for (const Cell& cell : job) {
    if (arguments.call_objectives || !calls_user_code(cell)) cells.push_back(&cell);
  }
  if (cells.size() < job.size()) {
    fmt::print(
        "No time is estimated for the {} with your own library, program or algorithm; "
        "--call-objectives lets plan call it.\n",
        counted((job.size() - cells.size()) * job.front().planned_runs, "task"));
  }
  if (cells.empty()) return kExitComplete;
  const std::vector<Cost> costs = estimate_costs(cells);
  print_costs(costs);
  print_forecasts(costs, worker_counts);
  return kExitComplete;
}

}  // namespace whalefarm::cli
