#include "whalefarm/store/table.h"

#include <algorithm>

#include "whalefarm/core/error.h"

namespace whalefarm {

void Table::end_row() {
  next_column_ = 0;
  if (++row_ % kBatchRows == 0 && !loading()) write_batch(kBatchRows);
}

void Table::write() {
  write_batch(row_ % kBatchRows);
  for (Column& column : columns_) {
    if (std::holds_alternative<std::vector<std::string>>(column.batch)) write_texts(column);
  }
  columns_.clear();
}

void Table::read_batch(Column& column) const {
  if (!column.dataset.is_open()) column.dataset = hdf5::Dataset(file_, column.path);
  const std::size_t count = std::min(kBatchRows, column.dataset.size() - row_);
  std::visit([&]<class T>(std::vector<T>& batch) { batch = column.dataset.read<T>(row_, count); },
             column.batch);
}

void Table::write_batch(std::size_t rows) {
  for (Column& column : columns_) {
    const auto write = [&]<class T>(std::vector<T>& batch) {
      batch.resize(rows);
      if constexpr (std::is_same_v<T, std::string>) {
        for (const std::string& text : batch) {
          column.texts.append(text, 0, text.find('\0')) += '\0';
          column.width = std::max(column.width, text.size());
        }
      } else {
        column.dataset.append(file_, column.path, batch);
      }
      batch.clear();
    };
    std::visit(write, column.batch);
  }
}

void Table::write_texts(Column& column) const {
  const char* next = column.texts.data();
  const char* const end = next + column.texts.size();
  do {
    std::vector<std::string> batch;
    while (next < end && batch.size() < kBatchRows) next += batch.emplace_back(next).size() + 1;
    column.dataset.append(file_, column.path, batch, column.width);
  } while (next < end);
}

void Table::refuse_short(const char* name) const {
  throw IoError("{} is shorter than the other columns", path(name));
}

}  // namespace whalefarm
