#include "whalefarm/store/results_file.h"

#include <fcntl.h>

#include "whalefarm/core/version.h"
#include "whalefarm/store/calls_file.h"
#include "whalefarm/store/catalogue_tables.h"
#include "whalefarm/store/file.h"
#include "whalefarm/store/table.h"

namespace whalefarm {
namespace {

constexpr const char* kFormatName = "whalefarm results";

void run_columns(Table& table, RunRecord& record, Extent& extent) {
  std::string status = record.failed ? "failed" : "ok";
  table.digest("cell", record.cell);
  table("run", record.run);
  table("status", status);
  table.long_text("ending", record.ending);
  table("evaluations", record.evaluations);
  table("non_finite", record.non_finite);
  table("optima_found", record.score.optima_found);
  table("best_error", record.score.best_error);
  table("quality", record.score.quality);
  table("seconds", record.seconds);
  table("host", record.host);
  table("instruction_set", record.instruction_set);
  table("arithmetic", record.arithmetic);
  table("program_version", record.program_version);
  table("dimension", extent.dimension);
  table("solution_start", extent.solution_start);
  table("solution_count", extent.solution_count);
  table("x_start", extent.x_start);
  table("trace_start", extent.trace_start);
  table("trace_count", extent.trace_count);
  if (table.loading()) record.failed = status != "ok";
}

// Flat is hdf5::Appender or hdf5::Window.
template <template <class> class Flat>
struct FlatDatasets {
  const hdf5::Handle& file;
  Flat<double> x{file, "solutions/x"};
  Flat<double> value{file, "solutions/value"};
  Flat<std::int64_t> found_at{file, "solutions/found_at"};
  Flat<std::int64_t> optimum{file, "solutions/optimum"};
  Flat<std::int64_t> evaluations{file, "traces/evaluations"};
  Flat<double> best_error{file, "traces/best_error"};
  Flat<double> quality{file, "traces/quality"};
  Flat<std::int64_t> optima_found{file, "traces/optima_found"};
};

class RunWriter {
 public:
  explicit RunWriter(const hdf5::Handle& file)
      : table_(file, "runs", Table::Mode::kWrite), flat_{file} {}

  void add(const Cell& cell, const RunRecord& record) {
    add_row(cell, record);
    table_.end_row();
    for (const StoredSolution& solution : record.solutions) {
      for (std::size_t d = 0; d < cell.problem.dimension(); ++d)
        flat_.x.push_back(solution.x.at(d));
      flat_.value.push_back(solution.value);
      flat_.found_at.push_back(static_cast<std::int64_t>(solution.found_at));
      flat_.optimum.push_back(solution.optimum);
    }
    for (const auto& [evaluations, score] : record.trace) {
      flat_.evaluations.push_back(static_cast<std::int64_t>(evaluations));
      flat_.best_error.push_back(score.best_error);
      flat_.quality.push_back(score.quality);
      flat_.optima_found.push_back(score.optima_found);
    }
  }

  void close() {
    add_row({}, {});
    table_.write();
    for (auto* numbers : {&flat_.x, &flat_.value, &flat_.best_error, &flat_.quality}) {
      numbers->close();
    }
    for (auto* counts :
         {&flat_.found_at, &flat_.optimum, &flat_.evaluations, &flat_.optima_found}) {
      counts->close();
    }
  }

 private:
  // Writing only reads, so the casts are safe.
  void add_row(const Cell& cell, const RunRecord& record) {
    Extent extent{cell.problem.dimension(), flat_.value.size(),       record.solutions.size(),
                  flat_.x.size(),           flat_.evaluations.size(), record.trace.size()};
    run_columns(table_, const_cast<RunRecord&>(record), extent);
    // These repeat the cell's, so that /runs is of use alone.
    auto& repeated = const_cast<Cell&>(cell);
    table_("algorithm", repeated.label);
    table_("problem", repeated.problem.name);
    table_("current", repeated.current);
  }

  Table table_;
  FlatDatasets<hdf5::Appender> flat_;
};

using FlatReader = FlatDatasets<hdf5::Window>;

void read_solutions(FlatReader& flat, const Extent& extent, RunRecord& record) {
  for (std::size_t i = 0; i < extent.solution_count; ++i) {
    const std::size_t row = extent.solution_start + i;
    StoredSolution& solution = record.solutions.emplace_back();
    solution.value = flat.value.at(row);
    solution.found_at = flat.found_at.at(row);
    solution.optimum = flat.optimum.at(row);
    solution.x.resize(extent.dimension);
    for (std::size_t d = 0; d < extent.dimension; ++d) {
      solution.x[d] = flat.x.at(extent.x_start + i * extent.dimension + d);
    }
  }
}

void read_trace(FlatReader& flat, const Extent& extent, RunRecord& record) {
  record.trace.reserve(std::min(extent.trace_count, hdf5::kChunk));
  for (std::size_t row = extent.trace_start; record.trace.size() < extent.trace_count; ++row) {
    record.trace.push_back({static_cast<std::uint64_t>(flat.evaluations.at(row)),
                            {flat.best_error.at(row), flat.quality.at(row),
                             static_cast<std::uint32_t>(flat.optima_found.at(row))}});
  }
}

void write_draft(const std::filesystem::path& draft, const char* format_name,
                 const std::function<void(const hdf5::Handle&)>& fill) {
  hdf5::Handle file = hdf5::create_file(draft);
  hdf5::write_attribute(file, "format", format_name);
  hdf5::write_attribute(file, "format_version", kFormatVersion);
  hdf5::write_attribute(file, "program_version", std::string(version()));
  fill(file);
  hdf5::close_file(std::move(file));
}

}  // namespace

void write_hdf5_file(const std::filesystem::path& file, const std::filesystem::path& draft,
                     const char* format_name,
                     const std::function<void(const hdf5::Handle&)>& fill) {
  try {
    try {
      write_draft(draft, format_name, fill);
    } catch (const IoError& error) {
      throw IoError("{}: cannot write it: {}", file.string(), error.what());
    }
    File(draft, O_WRONLY).sync();
    replace_file(draft, file);
  } catch (...) {
    remove_if_possible(draft);
    throw;
  }
  sync_folder(file.parent_path());
}

void write_results_file(const std::filesystem::path& file, const std::filesystem::path& draft,
                        const Catalogue& catalogue,
                        const std::function<void(const RunSink&)>& produce) {
  write_hdf5_file(file, draft, kFormatName, [&](const hdf5::Handle& opened) {
    write_catalogue(opened, catalogue);
    RunWriter writer(opened);
    produce([&](const Cell& cell, const RunRecord& record) { writer.add(cell, record); });
    writer.close();
  });
}

void refuse_newer_format(const std::filesystem::path& file, std::int64_t format) {
  if (format <= kFormatVersion) return;
  throw InputError("{}: it has format {}, and this whalefarm reads up to {}; use a newer release",
                   file.string(), format, kFormatVersion);
}

struct ResultsFile::Flat : FlatReader {};

template <class Read>
auto ResultsFile::checked(const Read& read) const {
  try {
    return read();
  } catch (const IoError& error) {
    throw InputError("{}: it is damaged or unreadable: {}", path_.string(), error.what());
  }
}

ResultsFile::ResultsFile(std::filesystem::path path) : path_(std::move(path)) {
  const std::int64_t found = checked([&]() -> std::int64_t {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(path_, ignored) || !hdf5::is_hdf5(path_)) return 0;
    file_ = hdf5::open_file(path_);
    if (hdf5::read_text_attribute(file_, "format") != kFormatName) return 0;
    return hdf5::read_integer_attribute(file_, "format_version").value_or(0);
  });
  if (found < 1 && is_calls_file(path_)) {
    throw InputError("{}: it holds the calls of `whalefarm solve`, and not the runs of a job",
                     path_.string());
  }
  if (found < 1) throw InputError("{}: it is not a whalefarm results file", path_.string());
  refuse_newer_format(path_, found);
  format_version_ = static_cast<int>(found);
  flat_ = checked([&] { return std::make_unique<Flat>(Flat{{file_}}); });
}

ResultsFile::~ResultsFile() = default;

Catalogue ResultsFile::catalogue() const {
  return checked([&] { return read_catalogue(file_, format_version_); });
}

void ResultsFile::for_each_row(const std::function<void(RunRow&)>& visit) const {
  Table table(file_, "runs", Table::Mode::kRead);
  for (std::size_t left = checked([&] { return table.rows("cell"); }); left > 0; --left) {
    RunRow row;
    checked([&] { run_columns(table, row.record, row.extent); });
    table.end_row();
    visit(row);
  }
}

RunRecord ResultsFile::complete(RunRow row, Detail detail) {
  checked([&] {
    if (detail.solutions) read_solutions(*flat_, row.extent, row.record);
    if (detail.traces) read_trace(*flat_, row.extent, row.record);
  });
  return std::move(row.record);
}

}  // namespace whalefarm
