#include "whalefarm/farm/agenda.h"

#include <algorithm>
#include <cmath>

#include "whalefarm/experiment/run/convoy.h"
#include "whalefarm/farm/cost.h"
#include "whalefarm/farm/signals.h"

namespace whalefarm {

Agenda::Agenda(const Store& store, std::size_t workers)
    : cells_(store.catalogue().cells), scheduler_(workers), assignments_(workers) {
  for (const Cell& cell : cells_) {
    if (cell.current) add_cell(cell, store);
  }
}

void Agenda::add_cell(const Cell& cell, const Store& store) {
  // A finished run must not wait in a batch behind a user's program that hangs.
  const std::size_t index =
      scheduler_.add_cell(guesses_.emplace_back(guess_seconds(cell)), !calls_user_code(cell));
  built_in_.push_back(!cell.spec.user && cell.plugin.empty() && !calls_user_code(cell));
  std::size_t& planned = planned_.emplace_back();
  for (RunKey key{cell.id, 1}; key.run <= cell.planned_runs; ++key.run) {
    if (!store.catalogue().shard.contains(key)) continue;
    ++planned;
    const auto stored = store.runs().find(key);
    if (stored != store.runs().end() && !stored->second.failed) {
      ++counts_.done;
      scheduler_.observe(index, stored->second.seconds);
      continue;
    }
    if (stored != store.runs().end()) ++retries_;
    if (store.has_checkpoint(key)) ++resumptions_;
    scheduler_.add_run(index, key.run, store.has_checkpoint(key));
  }
  if (scheduler_.waiting(index) >= kLeastConvoy && forms_convoys(cell)) {
    scheduler_.allow_convoys(index);
  }
  counts_.total += planned;
}

void Agenda::calibrate(double most_seconds) {
  constexpr double kShareOfJob = 0.005;
  constexpr double kShortest = 0.003;
  constexpr double kLongest = 0.03;
  // Far less than any real observation, so that the first of those takes over.
  constexpr double kWeight = 1e-9;
  if (assignments_.size() == 1 || counts_.remaining() <= assignments_.size()) return;
  std::vector<std::size_t> unknown;
  for (std::size_t i = 0; i < planned_.size(); ++i) {
    if (built_in_[i] && scheduler_.waiting(i) > 0 && !scheduler_.has_measured(i)) {
      unknown.push_back(i);
    }
  }
  if (unknown.size() < 2) return;
  const double allowance = std::min(most_seconds, kShareOfJob * outlook().seconds_left);
  const double each = std::min(kLongest, allowance / static_cast<double>(unknown.size()));
  if (each < kShortest) return;
  const Stopwatch clock;
  for (const std::size_t i : unknown) {
    if (signals::stop_requested() || clock.seconds() > 2 * allowance) return;
    if (const std::optional<double> seconds = calibrate_seconds(cells_.at(i), each)) {
      scheduler_.observe(i, kWeight * *seconds, kWeight);
    }
  }
}

const Batch* Agenda::assign(std::size_t worker) {
  std::optional<Batch> batch = scheduler_.next();
  if (!batch) return nullptr;
  ++busy_count_;
  Cell cell = cells_.at(batch->cell);
  assignments_[worker] = {.batch = std::move(*batch), .cell = std::move(cell), .busy = true};
  return &assignments_[worker].batch;
}

void Agenda::settle(std::size_t worker, const WorkerReport& report) {
  Assignment& assignment = assignments_[worker];
  for (const RunRecord& record : report.records) {
    ++(record.failed ? counts_.failed : counts_.done);
    std::erase(assignment.batch.runs, record.run);
    ++assignment.finished;
    assignment.seconds_in_runs += record.seconds;
    if (!record.failed) observe(assignment, 1, record.seconds);
    // In a convoy, what is left over belongs to the other runs.
    assignment.share = record.failed ? 0 : assignment.share - 1;
    assignment.seconds = assignment.share > 0 ? assignment.seconds - record.seconds : 0;
  }
  if (!report.last) {
    const auto budget = static_cast<double>(cell_of(worker).problem.evaluations);
    const double share = static_cast<double>(report.progress.evaluations) / budget;
    return observe(assignment, share, report.progress.seconds);
  }
  const Batch& batch = assignment.batch;
  for (const std::uint32_t run : batch.runs) scheduler_.add_run(batch.cell, run, batch.resumes);
  if (!batch.resumes && !report.stopped) {
    overhead_seconds_ += std::max(0.0, assignment.clock.seconds() - assignment.seconds_in_runs);
    overhead_runs_ += static_cast<double>(assignment.finished);
  }
  assignment.busy = false;
  --busy_count_;
}

void Agenda::observe(Assignment& assignment, double share, double seconds) {
  if (share <= assignment.share) return;
  scheduler_.observe(assignment.batch.cell, seconds - assignment.seconds, share - assignment.share);
  assignment.share = share;
  assignment.seconds = seconds;
}

// How far out the guesses were for the cells that have been measured, as a geometric mean.
double Agenda::guess_correction() const {
  double log_sum = 0;
  double count = 0;
  for (std::size_t i = 0; i < planned_.size(); ++i) {
    if (!scheduler_.has_measured(i)) continue;
    log_sum += std::log(scheduler_.seconds(i) / guesses_[i]);
    ++count;
  }
  return count > 0 ? std::exp(log_sum / count) : 1;
}

Agenda::Outlook Agenda::outlook() const {
  const double correction = guess_correction();
  const double overhead = overhead_seconds_ / std::max(1.0, overhead_runs_);
  const auto seconds_of = [&](std::size_t cell) {
    return overhead + scheduler_.seconds(cell) * (scheduler_.has_measured(cell) ? 1 : correction);
  };
  double total = 0;
  double left = 0;
  double longest = 0;
  for (std::size_t i = 0; i < planned_.size(); ++i) {
    total += seconds_of(i) * static_cast<double>(planned_[i]);
    left += seconds_of(i) * static_cast<double>(scheduler_.waiting(i));
    if (scheduler_.waiting(i) > 0) longest = std::max(longest, seconds_of(i));
  }
  for (const Assignment& assignment : assignments_) {
    if (!assignment.busy) continue;
    const auto runs = static_cast<double>(assignment.batch.runs.size());
    const double seconds = seconds_of(assignment.batch.cell) * (runs - assignment.share);
    left += seconds;
    longest = std::max(longest, seconds);
  }
  return {total > 0 ? 1 - left / total : 1,
          std::max(longest, left / static_cast<double>(assignments_.size()))};
}

}  // namespace whalefarm
