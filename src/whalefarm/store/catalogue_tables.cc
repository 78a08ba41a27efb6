#include "whalefarm/store/catalogue_tables.h"

#include <algorithm>

#include "whalefarm/store/row_table.h"
#include "whalefarm/store/statement_tables.h"

namespace whalefarm {
namespace {

struct JobRow {
  std::string text;
};

// What a cell has several of goes into a table of its own, with a row for each.
struct OptionRow {
  std::uint64_t cell = 0;
  std::string name;
  std::string value;
  int sweep = 0;  // The option's place among the swept ones, from 1, or else 0.
};

struct SettingRow {
  std::uint64_t cell = 0;
  std::string name;
  double value = 0;
};

struct TextRow {
  std::uint64_t cell = 0;
  std::string text;
};

void columns(Table& table, JobRow& row) { table.long_text("text", row.text); }

void columns(Table& table, OptionRow& row) {
  table.digest("cell", row.cell);
  table("name", row.name);
  table.long_text("value", row.value);
  table("sweep", row.sweep);
}

void columns(Table& table, SettingRow& row) {
  table.digest("cell", row.cell);
  table("name", row.name);
  table("value", row.value);
}

void columns(Table& table, TextRow& row) {
  table.digest("cell", row.cell);
  table.long_text("text", row.text);
}

void columns(Table& table, PublishedScoring& scoring) {
  table("published_merge_radius", scoring.merge_radius);
  table("published_optimum_value", scoring.optimum_value);
  table("published_optima_count", scoring.optima_count);
}

void columns(Table& table, UserObjective& user) {
  table.long_text("user_expression", user.expression);
  table("user_library", user.library);
  table("user_directory", user.directory);
  table("user_lower", user.bounds.lower);
  table("user_upper", user.bounds.upper);
  table("user_maximize", user.maximize);
  table("user_optimum_value", user.optimum_value);
  table("user_optima_file", user.optima_file);
  table("user_timeout", user.timeout);
  std::vector<double> flat;
  for (const Point& point : user.optima) flat.insert(flat.end(), point.begin(), point.end());
  table("user_optima", flat);
  const std::size_t dimension = user.bounds.dimension();
  if (!table.loading() || dimension == 0) return;
  for (std::size_t at = 0; at + dimension <= flat.size(); at += dimension) {
    user.optima.emplace_back(&flat[at], &flat[at] + dimension);
  }
}

// A flag, then the columns of the part, which are blank where it is absent.
template <class Part>
void optional_columns(Table& table, const char* flag, std::optional<Part>& part) {
  bool present = part.has_value();
  Part held = part.value_or(Part{});
  table(flag, present);
  columns(table, held);
  if (table.loading() && present) part = std::move(held);
}

void columns(Table& table, ProblemInfo& problem) {
  std::size_t dimension = problem.dimension();
  table("problem", problem.name);
  table.long_text("title", problem.title);
  table("dimension", dimension);
  table("lower", problem.bounds.lower);
  table("upper", problem.bounds.upper);
  table("maximize", problem.maximize);
  table("optimum_value", problem.optimum_value);
  table("optima_count", problem.optima_count);
  table("accuracy", problem.accuracy);
  table("niche_radius", problem.niche_radius);
  optional_columns(table, "has_published_scoring", problem.published);
  table("evaluations", problem.evaluations);
  table("data_origin", problem.data_origin);
  table.digest("fingerprint", problem.fingerprint);
}

void columns(Table& table, ProblemSpec& spec) {
  table("given_name", spec.name);
  table("given_dimension", spec.dimension);
  table("given_instance", spec.instance);
  table("given_data_dir", spec.data_dir);
  table("given_evaluations", spec.evaluations);
  table("given_population", spec.population);
  table("given_accuracy", spec.accuracy);
  optional_columns(table, "is_user_objective", spec.user);
}

}  // namespace

// Outside the unnamed namespace, so that RowTable finds it.
static void columns(Table& table, Cell& cell) {
  table.digest("id", cell.id);
  table("label", cell.label);
  table("algorithm", cell.algorithm);
  table("revision", cell.revision);
  table("plugin", cell.plugin);
  table.digest("plugin_fingerprint", cell.plugin_fingerprint);
  table("seed", cell.seed);
  table("planned_runs", cell.planned_runs);
  table("current", cell.current);
  columns(table, cell.problem);
  columns(table, cell.spec);
}

namespace {

// What a cell has several of. The cells are passed in order.
class PartTables {
 public:
  PartTables(const hdf5::Handle& file, Table::Mode mode, int format)
      : options_(file, "options", mode, "cell"),
        settings_(file, "settings", mode, "cell"),
        arguments_(file, "arguments", mode, "cell"),
        dependencies_(file, "dependencies", mode, "cell") {
    if (format >= 2) statements_.emplace(file, mode);
  }

  void write(const Cell& cell) {
    for (const auto& [name, value] : cell.options) {
      const auto swept = std::ranges::find(cell.swept, name);
      const auto place = swept == cell.swept.end() ? 0 : swept - cell.swept.begin() + 1;
      options_.add({cell.id, name, value, static_cast<int>(place)});
    }
    for (const auto& [name, value] : cell.problem.settings) settings_.add({cell.id, name, value});
    if (const std::optional<UserObjective>& user = cell.spec.user) {
      for (const std::string& text : user->command) arguments_.add({cell.id, text});
      for (const std::string& text : user->depends_on) dependencies_.add({cell.id, text});
    }
    if (statements_) statements_->write(cell);
  }

  void read(Cell& cell) {
    std::vector<OptionRow> options = options_.next_of(cell.id);
    std::ranges::stable_sort(options, {}, &OptionRow::sweep);
    for (const OptionRow& row : options) {
      cell.options[row.name] = row.value;
      if (row.sweep > 0) cell.swept.push_back(row.name);
    }
    for (const SettingRow& row : settings_.next_of(cell.id)) {
      cell.problem.settings[row.name] = row.value;
    }
    if (std::optional<UserObjective>& user = cell.spec.user) {
      for (const TextRow& row : arguments_.next_of(cell.id)) user->command.push_back(row.text);
      for (const TextRow& row : dependencies_.next_of(cell.id))
        user->depends_on.push_back(row.text);
    }
    if (statements_) statements_->read(cell);
  }

  void close() {
    options_.close();
    settings_.close();
    arguments_.close();
    dependencies_.close();
    if (statements_) statements_->close();
  }

 private:
  RowTable<OptionRow> options_;
  RowTable<SettingRow> settings_;
  RowTable<TextRow> arguments_;
  RowTable<TextRow> dependencies_;
  std::optional<StatementTables> statements_;
};

}  // namespace

void write_catalogue(const hdf5::Handle& file, const Catalogue& catalogue) {
  hdf5::write_attribute(file, "shard_index", catalogue.shard.index);
  hdf5::write_attribute(file, "shard_count", catalogue.shard.count);
  RowTable<JobRow> jobs(file, "jobs", Table::Mode::kWrite, "text");
  for (const std::string& text : catalogue.job_texts) jobs.add({text});
  jobs.close();
  RowTable<Cell> cells(file, "cells", Table::Mode::kWrite, "id");
  PartTables parts(file, Table::Mode::kWrite, kFormatVersion);
  for (const Cell& cell : catalogue.cells) {
    cells.add(cell);
    parts.write(cell);
  }
  cells.close();
  parts.close();
}

Catalogue read_catalogue(const hdf5::Handle& file, int format) {
  const auto positive = [&](const char* name) {
    const std::int64_t value = hdf5::read_integer_attribute(file, name).value_or(1);
    return std::max(1U, static_cast<std::uint32_t>(value));
  };
  Catalogue catalogue;
  catalogue.shard = {positive("shard_index"), positive("shard_count")};
  RowTable<JobRow> jobs(file, "jobs", Table::Mode::kRead, "text");
  while (std::optional<JobRow> job = jobs.next()) catalogue.job_texts.push_back(job->text);
  RowTable<Cell> cells(file, "cells", Table::Mode::kRead, "id");
  PartTables parts(file, Table::Mode::kRead, format);
  while (std::optional<Cell> cell = cells.next()) {
    parts.read(*cell);
    catalogue.cells.push_back(*cell);
  }
  parts.close();
  return catalogue;
}

}  // namespace whalefarm
