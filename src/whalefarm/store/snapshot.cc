#include "whalefarm/store/snapshot.h"

#include <deque>

#include "whalefarm/store/results_file.h"

namespace whalefarm {
namespace {

// Merges the runs of the present file with those of the journal.
class RunSource {
 public:
  RunSource(const WorkFolder& folder, const Journal& journal, const JournalIndex& fresh)
      : journal_(journal) {
    if (has_content(folder.results())) {
      file_ = std::make_unique<ResultsFile>(folder.results());
      file_->for_each_row([&](RunRow& row) { rows_.push_back(std::move(row)); });
    }
    for (std::size_t row = 0; row < rows_.size(); ++row) {
      places_[rows_[row].record.key()] = {false, row};
    }
    for (const auto& [key, offset] : fresh) places_[key] = {true, offset};
  }

  std::size_t size() const { return places_.size(); }

  void pass_runs(const Cell& cell, const std::function<void(const RunRecord&)>& sink) {
    for (auto at = places_.lower_bound({cell.id, 0});
         at != places_.end() && at->first.cell == cell.id; ++at) {
      const auto [in_journal, position] = at->second;
      sink(in_journal ? read_journal(position) : file_->complete(std::move(rows_[position])));
    }
  }

 private:
  struct Place {
    bool in_journal = false;
    std::uint64_t position = 0;
  };

  RunRecord read_journal(std::uint64_t offset) const {
    const std::optional<JournalEntry> entry = journal_.read(offset);
    if (!entry) throw IoError("{} was damaged while the job ran", journal_.path().string());
    return entry->read<RunRecord>();
  }

  const Journal& journal_;
  std::unique_ptr<ResultsFile> file_;
  std::deque<RunRow> rows_;
  std::map<RunKey, Place> places_;
};

}  // namespace

bool has_content(const std::filesystem::path& file) {
  std::error_code ignored;
  return std::filesystem::exists(file, ignored) && std::filesystem::file_size(file, ignored) != 0;
}

void write_snapshot(const WorkFolder& folder, const Catalogue& catalogue, const Journal& journal,
                    const JournalIndex& fresh, std::size_t run_count,
                    const std::atomic<bool>& cancelled) try {
  // The source closes before the rename, which spares NFS a removed file that is still open.
  write_results_file(folder.results(), folder.results_draft(), catalogue, [&](const RunSink& sink) {
    RunSource source(folder, journal, fresh);
    if (source.size() < run_count) throw IoError("it was removed or replaced while the job ran");
    for (const Cell& cell : catalogue.cells) {
      source.pass_runs(cell, [&](const RunRecord& record) {
        if (cancelled) throw IoError("cancelled");
        sink(cell, record);
      });
    }
  });
} catch (const InputError& error) {
  throw IoError("{}", error.what());
}

}  // namespace whalefarm
