#include "whalefarm/farm/master.h"

#include <algorithm>
#include <cstdio>

#include "whalefarm/core/wording.h"
#include "whalefarm/experiment/cell.h"
#include "whalefarm/farm/errors.h"
#include "whalefarm/farm/signals.h"

namespace whalefarm {
namespace {

constexpr double kSyncSeconds = 0.2;
constexpr double kMostCalibrationSeconds = 5;
constexpr std::size_t kMostFailuresNoted = 10;

}  // namespace

template <class Write>
void Master::try_to(const Write& write) {
  if (!write_error_.empty()) return;
  try {
    write();
  } catch (const IoError& error) {
    write_error_ = error.what();
    stop_reason_ = "a write failed";
  }
}

Master::Master(const RunSettings& settings, Job job, std::size_t workers)
    : settings_(settings),
      checkpoint_interval_(settings.checkpoint_interval.value_or(job.checkpoint_interval)),
      store_(settings.output, {{std::move(job.text)}, std::move(job.cells), settings.shard},
             settings.lock),
      agenda_(store_, workers) {
  announce(workers);
  const double limit = settings.time_limit.value_or(std::numeric_limits<double>::infinity());
  agenda_.calibrate(std::min(kMostCalibrationSeconds, limit / 50));
}

std::optional<Order> Master::next_order(std::size_t worker) {
  const Batch* batch = stopping() ? nullptr : agenda_.assign(worker);
  if (batch == nullptr) return std::nullopt;
  const Cell& cell = agenda_.cell_of(worker);
  return Order{cell, batch->runs, batch->resumes ? load_checkpoint(cell, batch->runs[0]) : "",
               checkpoint_interval_, batch->in_convoys};
}

void Master::receive(std::size_t worker, const WorkerReport& report) {
  for (const std::string& warning : report.warnings) bar_.note("warning: " + warning);
  try_to([&] {
    for (const RunRecord& record : report.records) {
      store_.add(record);
      if (record.failed) note_failure(agenda_.cell_of(worker), record);
    }
    // Under mpirun, a second is all there is between SIGTERM and SIGKILL.
    if (report.checkpoint) store_.save(*report.checkpoint, !signals::hurry_requested());
  });
  agenda_.settle(worker, report);
  if (report.stopped) stop("a signal");
}

void Master::tick() {
  if (signals::stop_requested()) stop("a signal");
  if (settings_.time_limit && settings_.clock.seconds() >= *settings_.time_limit) {
    stop("the time limit");
  }
  if (stopping() || since_sync_.seconds() < kSyncSeconds) return;
  since_sync_.restart();
  // In this order, so that no run is reported as done before it is on the disk.
  try_to([&] {
    store_.sync();
    show_progress();
    store_.refresh();
  });
}

int Master::finish() {
  try_to([&] { store_.close(); });
  bar_.clear();
  if (!write_error_.empty()) {
    print_note(write_error_);
    print_note("the runs stored so far are safe; mend that, and run the same command again");
    return kExitFailure;
  }
  const Agenda::Counts& counts = agenda_.counts();
  std::string summary = fmt::format("{}: {} of {} done", settings_.output.string(), counts.done,
                                    counted(counts.total, "run"));
  if (counts.failed > 0) summary += fmt::format(", {} failed", counts.failed);
  std::printf("%s (%s)\n", summary.c_str(), format_duration(settings_.clock.seconds()).c_str());
  std::fflush(stdout);
  if (counts.remaining() > 0) {
    print_note(fmt::format("stopped by {}; run the same command again to go on", stop_reason_));
    return kExitStopped;
  }
  if (counts.failed == 0) return kExitComplete;
  print_note("`whalefarm status` lists the failures; the same command tries those runs again");
  return kExitFailure;
}

void Master::announce(std::size_t workers) {
  for (const std::string& note : store_.notes()) bar_.note(note);
  const Agenda::Counts& counts = agenda_.counts();
  if (counts.remaining() == 0) return bar_.note("nothing is left to do");
  std::string text =
      fmt::format("{} to do on {}", counted(counts.remaining(), "run"), counted(workers, "worker"));
  if (counts.done > 0) text += fmt::format("; {} done before", counts.done);
  if (agenda_.resumptions() > 0) {
    text += fmt::format("; resuming {} from checkpoints", agenda_.resumptions());
  }
  if (agenda_.retries() > 0) text += fmt::format("; retrying {} that failed", agenda_.retries());
  bar_.note(text);
}

std::string Master::load_checkpoint(const Cell& cell, std::uint32_t run) {
  std::optional<Checkpoint> checkpoint = store_.load_checkpoint({cell.id, run});
  if (checkpoint) return std::move(checkpoint->state);
  bar_.note(
      fmt::format("warning: the checkpoint of run {} of {} is damaged, so that run starts again",
                  run, describe(cell)));
  return {};
}

void Master::note_failure(const Cell& cell, const RunRecord& record) {
  if (++failures_noted_ <= kMostFailuresNoted) {
    bar_.note(fmt::format("run {} of {} failed: {}", record.run, describe(cell), record.ending));
  }
  if (failures_noted_ == kMostFailuresNoted + 1) bar_.note("further failures are only counted");
}

void Master::show_progress() {
  const Agenda::Counts& counts = agenda_.counts();
  std::string text = fmt::format("{}/{} runs", counts.done, counts.total);
  if (counts.failed > 0) text += fmt::format(", {} failed", counts.failed);
  const Agenda::Outlook outlook = agenda_.outlook();
  bar_.update(outlook.fraction, text, outlook.seconds_left);
}

void Master::stop(std::string reason) {
  if (!stopping()) stop_reason_ = std::move(reason);
}

}  // namespace whalefarm
