#pragma once

#include <optional>
#include <string>
#include <vector>

#include "whalefarm/experiment/record.h"

// What the master and a worker say to each other. The master gives an idle worker an order, and
// hears reports until the last one.
namespace whalefarm {

// Short runs go out in batches of about this length, which makes the messages' cost negligible.
inline constexpr double kBatchSeconds = 0.25;

struct Order {
  Cell cell;
  std::vector<std::uint32_t> runs;
  std::string checkpoint;  // The state that the first run resumes from, if it has one.
  double checkpoint_interval = 0;
  bool in_convoys = false;

  void serialize(Archive& archive) {
    archive(cell, runs, checkpoint, checkpoint_interval, in_convoys);
  }
};

// How far the runs under way have come, added up.
struct RunProgress {
  std::uint64_t evaluations = 0;
  double seconds = 0;

  void serialize(Archive& archive) { archive(evaluations, seconds); }
};

struct WorkerReport {
  std::vector<RunRecord> records;
  RunProgress progress;
  std::optional<Checkpoint> checkpoint;
  std::vector<std::string> warnings;
  bool last = false;     // The worker is idle again, and hands back the runs it has not finished.
  bool stopped = false;  // It was told to stop, perhaps by a signal that reached no other rank.

  void serialize(Archive& archive) {
    archive(records, progress, checkpoint, warnings, last, stopped);
  }
};

}  // namespace whalefarm
