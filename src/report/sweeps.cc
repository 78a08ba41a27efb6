#include "whalefarm/report/sweeps.h"

#include <fmt/format.h>

#include <algorithm>

#include "whalefarm/report/output_folder.h"

namespace whalefarm::report {
namespace {

const Cell& any_cell(const Study& study, std::size_t column) {
  const auto row = std::ranges::find_if(
      study.rows, [&](const Row& each) { return each.samples[column].cell.has_value(); });
  return *row->samples[column].cell;
}

std::string swept_values(const Cell& cell) {
  std::vector<std::string> values;
  values.reserve(cell.swept.size());
  for (const std::string& option : cell.swept) values.push_back(cell.options.at(option));
  return fmt::format("{}", fmt::join(values, ", "));
}

// The label with its list of values cut out.
std::string stem_of(const std::string& label) {
  const std::size_t open = label.rfind('(');
  const std::size_t close = label.rfind(')');
  if (open == std::string::npos || close == std::string::npos || close < open) return label;
  return label.substr(0, open) + label.substr(close + 1);
}

}  // namespace

std::vector<Sweep> find_sweeps(const Study& study) {
  std::vector<Sweep> sweeps;
  for (std::size_t column = 0; column < study.algorithms.size(); ++column) {
    const Cell& cell = any_cell(study, column);
    if (cell.swept.empty()) continue;
    const Sweep blank{"", stem_of(study.algorithms[column]),
                      fmt::format("{}", fmt::join(cell.swept, ", "))};
    const std::string values = swept_values(cell);
    auto sweep = std::ranges::find_if(sweeps, [&](const Sweep& each) {
      return each.algorithm == blank.algorithm && each.options == blank.options &&
             std::ranges::count(each.values, values) == 0;
    });
    if (sweep == sweeps.end()) sweep = sweeps.insert(sweep, blank);
    sweep->columns.push_back(column);
    sweep->values.push_back(values);
  }
  std::erase_if(sweeps, [](const Sweep& sweep) { return sweep.columns.size() < 2; });

  FileNames names;
  for (Sweep& sweep : sweeps) {
    sweep.name = "sweep-" + names.take(sweep.algorithm);
    for (const Row& row : study.rows) {
      const auto is_run = [&](std::size_t column) { return row.samples[column].cell.has_value(); };
      if (std::ranges::any_of(sweep.columns, is_run)) sweep.rows.push_back(&row);
    }
  }
  return sweeps;
}

}  // namespace whalefarm::report
