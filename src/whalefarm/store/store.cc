#include "whalefarm/store/store.h"

#include <fcntl.h>

#include <algorithm>

#include "whalefarm/core/random.h"
#include "whalefarm/core/wording.h"
#include "whalefarm/store/changes.h"
#include "whalefarm/store/journal_catalogue.h"
#include "whalefarm/store/results_file.h"

namespace whalefarm {
namespace {

// Refuses someone else's file before anything is created beside it.
WorkFolder checked_folder(const std::filesystem::path& output) {
  std::error_code ignored;
  if (!output.has_filename() || std::filesystem::is_directory(output, ignored)) {
    throw InputError("\"{}\" is a folder, but the output must be a file, such as {}",
                     output.string(), (output / "results.h5").string());
  }
  if (has_content(output)) const ResultsFile ours(output);
  return WorkFolder(output);
}

// A list of cells is always cut into the same pieces.
std::uint64_t digest_of(const Catalogue& catalogue) {
  std::uint64_t sum = 0;
  catalogue.pass_bytes([&](std::string_view piece) { sum = digest(to_bytes(sum).append(piece)); });
  return sum;
}

}  // namespace

Store::Store(const std::filesystem::path& output, Catalogue job, bool lock)
    : folder_(checked_folder(output)),
      lock_(folder_, lock),
      checkpoints_(folder_),
      catalogue_(std::move(job)) {
  Catalogue in_file = read_file();
  const std::uint64_t file_digest = digest_of(in_file);
  journal_ = std::make_unique<Journal>(File(folder_.journal(), O_RDWR | O_CREAT));
  Catalogue earlier = read_journal();
  earlier.inherit(std::move(in_file));
  merge_catalogue(std::move(earlier));
  catalogue_is_fresh_ = digest_of(catalogue_) != file_digest;
  for (const RunKey key : checkpoints_.list()) {
    if (runs_.contains(key) && !runs_[key].failed) {
      outlived_.push_back(key);
    } else {
      checkpointed_.insert(key);
    }
  }
  remove_if_possible(folder_.results_draft());
  remove_if_possible(folder_.checkpoint_draft());
  append_catalogue(*journal_, catalogue_);
  journal_->sync();
  sync_folder(folder_.path());
  if (has_content(folder_.results())) return;
  start_snapshot();
  finish_snapshot();
}

Store::~Store() { cancel_snapshot(); }

void Store::add(const RunRecord& record) {
  if (!admit(record)) return;
  fresh_[record.key()] = journal_->append(EntryKind::kRun, to_bytes(record));
  synced_ = false;
  // A run that failed keeps its checkpoint for the retry.
  if (!record.failed && checkpointed_.erase(record.key()) > 0) outlived_.push_back(record.key());
}

void Store::sync() {
  if (!synced_) journal_->sync();
  synced_ = true;
  for (const RunKey key : std::exchange(outlived_, {})) checkpoints_.remove(key);
}

void Store::save(const Checkpoint& checkpoint, bool durable) {
  checkpoints_.save(checkpoint, durable);
  checkpointed_.insert(checkpoint.key);
}

void Store::refresh() {
  // Each snapshot writes the whole file, so they grow rarer as it grows.
  constexpr double kShortestPause = 1;
  constexpr double kPausePerSecondOfWork = 60;
  if (snapshot_.valid()) {
    if (snapshot_.wait_for(std::chrono::seconds(0)) == std::future_status::ready) finish_snapshot();
    return;
  }
  const double pause = std::max(kShortestPause, kPausePerSecondOfWork * snapshot_seconds_);
  if (since_snapshot_.seconds() < pause || (fresh_.empty() && !catalogue_is_fresh_)) return;
  start_snapshot();
}

void Store::close() {
  sync();
  cancel_snapshot();
  if (!fresh_.empty() || catalogue_is_fresh_ || !has_content(folder_.results())) {
    start_snapshot();
    finish_snapshot();
  }
  journal_->remove();
}

Catalogue Store::read_file() {
  if (!has_content(folder_.results())) return {};
  const ResultsFile file(folder_.results());
  file.for_each_row([&](const RunRow& row) { admit(row.record); });
  return file.catalogue();
}

Catalogue Store::read_journal() {
  std::optional<JournalEntry> latest;
  const std::size_t damaged = journal_->scan([&](std::uint64_t offset, const JournalEntry& entry) {
    if (entry.kind == EntryKind::kCatalogue) latest = entry;
    if (entry.kind != EntryKind::kRun) return;
    auto record = entry.read<RunRecord>();
    if (admit(record)) fresh_[record.key()] = offset;
  });
  if (damaged > 0) {
    notes_.push_back(fmt::format("warning: {} is damaged in {}; any runs lost there are done again",
                                 journal_->path().string(), counted(damaged, "place")));
  }
  return latest ? read_catalogue(*journal_, *latest) : Catalogue{};
}

// A run that failed gives way to its retry. One that did not is final.
bool Store::admit(const RunRecord& record) {
  const auto [run, is_new] = runs_.try_emplace(record.key());
  if (!is_new && !run->second.failed) return false;
  run->second = {record.failed, record.seconds};
  return true;
}

void Store::merge_catalogue(Catalogue earlier) {
  if (earlier.cells.empty()) return;
  std::map<std::uint64_t, std::size_t> run_counts;
  for (const auto& [key, run] : runs_) ++run_counts[key.cell];
  for (std::string& note : describe_changes(earlier, catalogue_, run_counts)) {
    notes_.push_back(std::move(note));
  }
  CellList with_runs;
  for (const Cell& cell : earlier.cells) {
    if (run_counts.contains(cell.id)) with_runs.push_back(cell);
  }
  earlier.cells = std::move(with_runs);
  catalogue_.inherit(std::move(earlier));
}

void Store::start_snapshot() {
  in_snapshot_ = fresh_;
  cancelled_ = false;
  snapshot_ = std::async(std::launch::async, [this, run_count = runs_.size()] {
    const Stopwatch clock;
    write_snapshot(folder_, catalogue_, *journal_, in_snapshot_, run_count, cancelled_);
    return clock.seconds();
  });
}

void Store::finish_snapshot() {
  snapshot_seconds_ = snapshot_.get();
  since_snapshot_.restart();
  catalogue_is_fresh_ = false;
  for (const auto& [key, offset] : in_snapshot_) {
    if (fresh_.at(key) == offset) fresh_.erase(key);
  }
  in_snapshot_.clear();
}

void Store::cancel_snapshot() {
  cancelled_ = true;
  if (snapshot_.valid()) std::exchange(snapshot_, {}).wait();
}

}  // namespace whalefarm
