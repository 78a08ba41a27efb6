#include "whalefarm/farm/worker.h"

#include <algorithm>
#include <deque>
#include <functional>

#include "whalefarm/experiment/cell.h"
#include "whalefarm/experiment/run/convoy.h"
#include "whalefarm/farm/cost.h"
#include "whalefarm/farm/signals.h"
#include "whalefarm/problems/registry.h"

namespace whalefarm {
namespace {

constexpr double kSliceSeconds = 0.02;  // Between looks for a request to stop.
constexpr double kReportSeconds = 1;

bool tolerates_faults(const Cell& cell) {
  return calls_user_code(cell) && cell.spec.user && cell.spec.user->max_failures > 0;
}

// Calls `action`, and returns what it threw, if anything.
template <class Action>
std::optional<std::string> failure_of(const Action& action) {
  try {
    action();
    return std::nullopt;
  } catch (const std::exception& error) {
    return error.what();
  } catch (...) {
    return "an exception of an unknown type";
  }
}

}  // namespace

void Worker::execute(const Order& order) {
  const Stopwatch clock;
  since_report_.restart();
  std::string_view checkpoint = order.checkpoint;
  for (std::span left(order.runs); !left.empty();) {
    std::size_t count = order.in_convoys ? convoy_size(left.size()) : 1;
    if (count == 1 || !work_in_convoy(order, left.first(count))) {
      count = 1;
      work_on(order, left.front(), std::exchange(checkpoint, {}));
    }
    left = left.subspan(count);
    report_.stopped = report_.stopped || master_.stop_requested();
    // If the runs are longer than the master thought, others may be waiting for work.
    if (report_.stopped || clock.seconds() > 2 * kBatchSeconds) break;
  }
  release(order.cell);
  report_.last = true;
  send_report();
}

void Worker::work_on(const Order& order, std::uint32_t number, std::string_view checkpoint) {
  if (const auto failure = failure_of([&] { start(order.cell, number, checkpoint); })) {
    RunRecord& record = report_.records.emplace_back(blank_record({order.cell.id, number}));
    record.failed = true;
    record.ending = "could not start: " + *failure;
    release(order.cell);
  } else if (!drive({run_.get()}, order) && has_external_algorithm(order.cell)) {
    report_.warnings.push_back(fmt::format(
        "run {} of {} will start again: an algorithm in another program has no checkpoints", number,
        describe(order.cell)));
  }
}

// Returns false, having done nothing, if these runs cannot start as a convoy.
bool Worker::work_in_convoy(const Order& order, std::span<const std::uint32_t> numbers) {
  std::deque<Run> convoy;
  std::vector<AnyRun*> runs;
  const auto start_all = [&] {
    const signals::Unresponsive preparing;
    release(order.cell);
    prepare_problem(order.cell);
    if (!problem_->allows_lookahead() || !forms_convoys(order.cell)) return;
    for (const std::uint32_t number : numbers) {
      runs.push_back(&convoy.emplace_back(order.cell, number, *problem_));
    }
  };
  if (failure_of(start_all) || runs.empty()) return false;
  drive(runs, order);
  return true;
}

// Records each run as it ends. Returns false if it had to stop before the last.
bool Worker::drive(std::vector<AnyRun*> runs, const Order& order) {
  for (Stopwatch since_checkpoint; advance(runs, order);) {
    for (const AnyRun* run : runs) {
      if (run->ended()) report_.records.push_back(run->record());
    }
    std::erase_if(runs, std::mem_fn(&AnyRun::ended));
    if (runs.empty()) return true;
    const bool stopping = master_.stop_requested();
    if (stopping || since_checkpoint.seconds() >= order.checkpoint_interval) {
      if (!has_external_algorithm(order.cell)) {
        for (AnyRun* run : runs) save(*run);
      }
      since_checkpoint.restart();
    }
    if (stopping) break;
    if (report_.checkpoint || since_report_.seconds() >= kReportSeconds) {
      for (const AnyRun* run : runs) {
        report_.progress.evaluations += run->evaluations();
        report_.progress.seconds += run->seconds();
      }
      send_report();
    }
  }
  report_.stopped = true;
  return false;
}

// By one slice. Returns false if that is not to be trusted.
bool Worker::advance(std::span<AnyRun* const> runs, const Order& order) {
  const AnyRun& run = *runs.front();  // A user's code never has more.
  const std::uint64_t non_finite_before = run.record().non_finite;
  {
    const signals::Unresponsive stepping;
    advance_together(runs, std::min(kSliceSeconds, order.checkpoint_interval));
  }
  // Slurm sends SIGTERM to a user's program too, and that is no failure of the run or the point.
  const bool point_may_have_failed =
      tolerates_faults(order.cell) && run.record().non_finite > non_finite_before;
  return !signals::hurry_requested() || !(run.record().failed || point_may_have_failed);
}

void Worker::save(AnyRun& run) {
  if (report_.checkpoint) send_report();
  if (const auto failure = failure_of([&] { report_.checkpoint = run.checkpoint(); })) {
    report_.warnings.push_back("cannot make a checkpoint: " + *failure);
  }
}

void Worker::start(const Cell& cell, std::uint32_t number, std::string_view checkpoint) {
  const signals::Unresponsive preparing;
  if (run_ && run_->start_another(number)) return;
  release(cell);
  prepare_problem(cell);
  const auto restore = [&] { run_ = start_run(cell, number, problem_, checkpoint); };
  if (!checkpoint.empty()) {
    const std::optional<std::string> failure = failure_of(restore);
    if (!failure) return;
    report_.warnings.push_back(
        fmt::format("the checkpoint of run {} of {} is unusable ({}), so that run starts again",
                    number, describe(cell), *failure));
  }
  run_ = start_run(cell, number, problem_);
}

void Worker::release(const Cell& cell) {
  run_.reset();
  if (cell.spec.user) problem_.reset();  // A user's command is started anew for each run.
}

void Worker::prepare_problem(const Cell& cell) {
  if (problem_ && problem_->info() == cell.problem) return;
  problem_.reset();
  problem_ = make_problem(cell.spec);
  if (problem_->info().fingerprint != cell.problem.fingerprint) {
    throw IoError("{} or its data has changed since the job started", cell.problem.name);
  }
}

void Worker::send_report() {
  master_.send(std::exchange(report_, {}));
  since_report_.restart();
}

}  // namespace whalefarm
