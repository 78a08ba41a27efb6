#pragma once

#include <optional>
#include <vector>

#include "whalefarm/core/error.h"
#include "whalefarm/store/table.h"

namespace whalefarm {

// A table of any Row that has a function columns(Table&, Row&), written or read in order.
template <class Row>
class RowTable {
 public:
  RowTable(const hdf5::Handle& file, const char* group, Table::Mode mode, const char* any_column)
      : table_(file, group, mode), unread_(table_.loading() ? table_.rows(any_column) : 0) {}

  void add(const Row& row) {
    columns(table_, const_cast<Row&>(row));  // Writing only reads.
    table_.end_row();
  }

  std::optional<Row> next() {
    if (ahead_) return std::exchange(ahead_, std::nullopt);
    if (unread_ == 0) return std::nullopt;
    --unread_;
    Row row;
    columns(table_, row);
    table_.end_row();
    return row;
  }

  // The rows that come next and belong to this cell. Every release has written them cell by cell.
  std::vector<Row> next_of(std::uint64_t cell) {
    std::vector<Row> rows;
    while ((ahead_ = next()) && ahead_->cell == cell) {
      rows.push_back(*std::exchange(ahead_, std::nullopt));
    }
    return rows;
  }

  // Stores what was added, or checks that all was read.
  void close() {
    if (table_.loading()) {
      if (next()) throw IoError("a row belongs to no cell");
      return;
    }
    Row blank;
    columns(table_, blank);
    table_.write();
  }

 private:
  Table table_;
  std::size_t unread_;
  std::optional<Row> ahead_;
};

}  // namespace whalefarm
