#include "whalefarm/store/results.h"

#include <fcntl.h>

#include <algorithm>
#include <map>
#include <set>

#include "whalefarm/store/journal_catalogue.h"
#include "whalefarm/store/results_file.h"
#include "whalefarm/store/work_folder.h"

namespace whalefarm {
namespace {

// Gathers runs from a journal and its file. A run that failed gives way to a retry.
class RunCollector {
 public:
  explicit RunCollector(std::vector<RunRecord>& runs) : runs_(runs) {}

  bool lacks(const RunRecord& record) const {
    const auto found = rows_.find(record.key());
    return found == rows_.end() || (runs_[found->second].failed && !record.failed);
  }

  void add(RunRecord&& record) {
    const auto [row, is_new] = rows_.emplace(record.key(), runs_.size());
    if (is_new) {
      runs_.push_back(std::move(record));
    } else if (runs_[row->second].failed) {
      runs_[row->second] = std::move(record);
    }
  }

 private:
  std::vector<RunRecord>& runs_;
  std::map<RunKey, std::size_t> rows_;
};

Catalogue read_journal(Journal journal, Detail detail, RunCollector& runs) {
  std::optional<JournalEntry> latest;
  journal.scan([&](std::uint64_t /*offset*/, const JournalEntry& entry) {
    if (entry.kind == EntryKind::kCatalogue) latest = entry;
    if (entry.kind != EntryKind::kRun) return;
    auto record = entry.read<RunRecord>();
    if (!detail.solutions) record.solutions = std::vector<StoredSolution>();
    if (!detail.traces) record.trace = std::vector<TracePoint>();
    runs.add(std::move(record));
  });
  return latest ? read_catalogue(journal, *latest) : Catalogue{};
}

void put_in_order(Results& results) {
  std::map<std::uint64_t, std::size_t> places;
  for (const Cell& cell : results.cells) places.emplace(cell.id, places.size());
  std::erase_if(results.runs, [&](const RunRecord& run) { return !places.contains(run.cell); });
  const auto place = [&](const RunRecord& run) { return std::pair(places[run.cell], run.run); };
  if (!std::ranges::is_sorted(results.runs, {}, place)) std::ranges::sort(results.runs, {}, place);
}

}  // namespace

void Catalogue::inherit(Catalogue earlier) {
  if (cells.empty()) {
    *this = std::move(earlier);
    return;
  }
  std::vector<std::string>& texts = earlier.job_texts;
  std::erase_if(texts, [&](const auto& text) { return std::ranges::count(job_texts, text) > 0; });
  job_texts.insert(job_texts.begin(), texts.begin(), texts.end());
  if (earlier.cells.empty()) return;
  std::set<std::uint64_t> known;
  for (const Cell& cell : cells) known.insert(cell.id);
  for (Cell cell : earlier.cells) {
    cell.current = false;
    if (!known.contains(cell.id)) cells.push_back(cell);
  }
}

void Catalogue::pass_bytes(const std::function<void(std::string_view)>& take) const {
  take(to_bytes(job_texts));
  cells.pass_bytes(take);
  take(to_bytes(shard));
}

Results read_results(const std::filesystem::path& file, Detail detail) {
  Results results;
  results.format_version = kFormatVersion;
  Catalogue catalogue;
  RunCollector runs(results.runs);
  // The journal comes first: a job that ends removes it only after the file holds everything.
  if (auto journal = File::open_if_present(WorkFolder(file).journal(), O_RDONLY)) {
    catalogue = read_journal(Journal(std::move(*journal)), detail, runs);
  }
  std::error_code error;
  if (std::filesystem::exists(file, error)) {
    ResultsFile stored(file);
    results.format_version = stored.format_version();
    catalogue.inherit(stored.catalogue());
    stored.for_each_row([&](RunRow& row) {
      if (runs.lacks(row.record)) runs.add(stored.complete(std::move(row), detail));
    });
  } else if (catalogue.cells.empty()) {
    throw InputError("{}: cannot open it: {}", file.string(),
                     error ? error.message() : "No such file or directory");
  }
  results.job_texts = std::move(catalogue.job_texts);
  results.cells = catalogue.cells.unpacked();
  results.shard = catalogue.shard;
  put_in_order(results);
  return results;
}

void write_results(const std::filesystem::path& file, const Results& results) {
  std::map<std::uint64_t, const Cell*> cells;
  for (const Cell& cell : results.cells) cells[cell.id] = &cell;
  const auto produce = [&](const RunSink& sink) {
    for (const RunRecord& record : results.runs) sink(*cells.at(record.cell), record);
  };
  write_results_file(file, file.string() + ".draft", results.catalogue(), produce);
}

}  // namespace whalefarm
