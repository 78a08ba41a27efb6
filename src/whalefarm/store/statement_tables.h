#pragma once

#include "whalefarm/experiment/record.h"
#include "whalefarm/store/row_table.h"

namespace whalefarm {

// The tables that format 2 adds: /variables, and /statements, which has a row for each further
// thing that a job says about a cell. Most cells have no rows in either.
class StatementTables {
 public:
  StatementTables(const hdf5::Handle& file, Table::Mode mode)
      : variables_(file, "variables", mode, "cell"),
        statements_(file, "statements", mode, "cell") {}

  // For each cell in order.
  void write(const Cell& cell);
  void read(Cell& cell);
  void close();

  struct VariableRow {
    std::uint64_t cell = 0;
    Variable variable;
  };
  struct StatementRow {
    std::uint64_t cell = 0;
    std::string key;
    std::string text;
  };

 private:
  RowTable<VariableRow> variables_;
  RowTable<StatementRow> statements_;
};

}  // namespace whalefarm
