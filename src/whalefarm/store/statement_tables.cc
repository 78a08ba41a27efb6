#include "whalefarm/store/statement_tables.h"

#include <algorithm>

#include "whalefarm/core/text.h"
#include "whalefarm/problems/model/kinds.h"

namespace whalefarm {

// Outside the unnamed namespace, so that RowTable finds them.
static void columns(Table& table, StatementTables::VariableRow& row) {
  std::string kind(kKindNames[static_cast<std::size_t>(row.variable.kind)]);
  table.digest("cell", row.cell);
  table("name", row.variable.name);
  table("lower", row.variable.lower);
  table("upper", row.variable.upper);
  table("kind", kind);
  if (!table.loading()) return;
  const auto* known = std::ranges::find(kKindNames, kind);
  if (known == kKindNames.end()) throw IoError("a variable is of no known kind");
  row.variable.kind = static_cast<Variable::Kind>(known - kKindNames.begin());
}

static void columns(Table& table, StatementTables::StatementRow& row) {
  table.digest("cell", row.cell);
  table("key", row.key);
  table.long_text("text", row.text);
}

namespace {

// Calls visit(key, field) for each field that /statements holds.
template <class AnyCell, class Visit>
void for_each_field(AnyCell& cell, const Visit& visit) {
  visit("algorithm_command", cell.command);
  visit("algorithm_python", cell.python);
  visit("algorithm_directory", cell.directory);
  visit("constraints_in_all", cell.problem.constraints);
  if (!cell.spec.user) return;
  auto& user = *cell.spec.user;
  visit("constraint", user.constraints);
  visit("equation", user.equations);
  visit("fit", user.fit);
  visit("data", user.data_file);
  visit("run", user.run);
  visit("template", user.template_file);
  visit("python", user.python);
  visit("residuals", user.residuals);
  visit("constraints", user.constraint_count);
  visit("least_squares", user.least_squares);
  visit("max_failures", user.max_failures);
}

// A field that is empty or 0 has no row.
std::vector<std::string> texts_of(const std::vector<std::string>& list) { return list; }
std::vector<std::string> texts_of(const std::string& text) {
  return std::vector<std::string>(text.empty() ? 0 : 1, text);
}
std::vector<std::string> texts_of(std::size_t count) {
  return texts_of(count == 0 ? "" : std::to_string(count));
}

void take(const std::string& text, std::vector<std::string>& list) { list.push_back(text); }
void take(const std::string& text, std::string& field) { field = text; }
template <std::integral T>
void take(const std::string& text, T& count) {
  count = static_cast<T>(std::clamp(parse_number(text).value_or(0), 0.0, 0x1p53));
}

}  // namespace

void StatementTables::write(const Cell& cell) {
  for (const Variable& variable : cell.problem.variables) variables_.add({cell.id, variable});
  for_each_field(cell, [&](const char* key, const auto& field) {
    for (std::string& text : texts_of(field)) statements_.add({cell.id, key, std::move(text)});
  });
}

void StatementTables::read(Cell& cell) {
  for (const VariableRow& row : variables_.next_of(cell.id)) {
    cell.problem.variables.push_back(row.variable);
    if (cell.spec.user) cell.spec.user->variables.push_back(row.variable);
  }
  for (const StatementRow& row : statements_.next_of(cell.id)) {
    for_each_field(cell, [&](const char* key, auto& field) {
      if (row.key == key) take(row.text, field);
    });
  }
}

void StatementTables::close() {
  variables_.close();
  statements_.close();
}

}  // namespace whalefarm
