#pragma once

#include <filesystem>
#include <functional>
#include <memory>

#include "whalefarm/store/hdf5.h"
#include "whalefarm/store/results.h"

// The HDF5 file alone, without its journal. Runs stream in and out, so they need not fit in memory.
namespace whalefarm {

using RunSink = std::function<void(const Cell&, const RunRecord&)>;

// Writes `draft` with the root's attributes and what `fill` adds, then renames it to `file`. On any
// exception the draft is removed and `file` is as it was.
void write_hdf5_file(const std::filesystem::path& file, const std::filesystem::path& draft,
                     const char* format_name, const std::function<void(const hdf5::Handle&)>& fill);
// Throws InputError if a later release wrote the file.
void refuse_newer_format(const std::filesystem::path& file, std::int64_t format);

// As write_hdf5_file(), with the runs that `produce` passes to its sink.
void write_results_file(const std::filesystem::path& file, const std::filesystem::path& draft,
                        const Catalogue& catalogue,
                        const std::function<void(const RunSink&)>& produce);

// Where a run's parts lie in the flat datasets.
struct Extent {
  std::size_t dimension = 0;
  std::size_t solution_start = 0;
  std::size_t solution_count = 0;
  std::size_t x_start = 0;
  std::size_t trace_start = 0;
  std::size_t trace_count = 0;
};

struct RunRow {
  RunRecord record;  // Without its solutions and trace.
  Extent extent;
};

// Throws InputError if the file is someone else's, damaged or of a newer format.
class ResultsFile {
 public:
  explicit ResultsFile(std::filesystem::path path);
  ~ResultsFile();

  int format_version() const { return format_version_; }
  Catalogue catalogue() const;
  void for_each_row(const std::function<void(RunRow&)>& visit) const;
  // Adds a row's solutions and trace. It is fastest in the order of the rows.
  RunRecord complete(RunRow row, Detail detail = {});

 private:
  struct Flat;

  // Calls `read`, and turns an IoError from it into an InputError that names the file.
  template <class Read>
  auto checked(const Read& read) const;

  std::filesystem::path path_;
  hdf5::Handle file_;
  int format_version_ = 0;
  std::unique_ptr<Flat> flat_;
};

}  // namespace whalefarm
