#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "whalefarm/store/hdf5.h"

namespace whalefarm {

// A group of equally long datasets, written or read a row at a time. As with Archive, one list of
// fields serves both directions. Every row must name the same columns in the same order. Only a
// batch of rows is held at a time.
class Table {
 public:
  enum class Mode { kWrite, kRead };

  Table(const hdf5::Handle& file, std::string group, Mode mode)
      : file_(file), group_(std::move(group)), mode_(mode) {}

  bool loading() const { return mode_ == Mode::kRead; }
  // For reading: the length of the given column.
  std::size_t rows(const char* name) const { return hdf5::Dataset(file_, path(name)).size(); }
  void end_row();
  // For writing: stores the rows that were ended. One that was not still declares the columns.
  void write();

  // Whole numbers and flags are signed in the file, which suits NumPy's index arithmetic.
  template <std::integral T>
  void operator()(const char* name, T& value) {
    auto wide = static_cast<std::int64_t>(value);
    transfer(name, wide);
    if (loading()) value = static_cast<T>(wide);
  }
  void operator()(const char* name, double& value) { transfer(name, value); }
  void operator()(const char* name, std::string& value) { transfer(name, value); }
  void operator()(const char* name, std::vector<double>& value) { transfer(name, value); }

  // A missing value is NaN, or -1 for a whole number.
  template <class T>
  void operator()(const char* name, std::optional<T>& value) {
    using Stored = std::conditional_t<std::is_integral_v<T>, std::int64_t, double>;
    const Stored missing = std::is_integral_v<T> ? Stored{-1} : static_cast<Stored>(NAN);
    Stored stored = value ? static_cast<Stored>(*value) : missing;
    transfer(name, stored);
    if (loading() && stored != missing && !std::isnan(stored)) value = static_cast<T>(stored);
  }

  void digest(const char* name, std::uint64_t& value) { transfer(name, value); }
  void long_text(const char* name, std::string& value) {
    hdf5::LongText stored{value};
    transfer(name, stored);
    if (loading()) value = std::move(stored.text);
  }

 private:
  template <class... T>
  using VectorOfAny = std::variant<std::vector<T>...>;

  static constexpr std::size_t kBatchRows = 4096;

  struct Column {
    std::string path;
    VectorOfAny<std::int64_t, std::uint64_t, double, std::string, hdf5::LongText,
                std::vector<double>>
        batch;
    hdf5::Dataset dataset{};
    // Plain strings wait here, each ended by a zero, until the longest is known.
    std::string texts{};
    std::size_t width = 0;
  };

  std::string path(const char* name) const { return group_ + "/" + name; }

  template <class T>
  void transfer(const char* name, T& value) {
    if (next_column_ == columns_.size()) columns_.push_back({path(name), std::vector<T>()});
    Column& column = columns_[next_column_++];
    auto& batch = std::get<std::vector<T>>(column.batch);
    if (!loading()) return batch.push_back(value);
    if (row_ % kBatchRows == 0) read_batch(column);
    if (row_ % kBatchRows >= batch.size()) refuse_short(name);
    value = std::move(batch[row_ % kBatchRows]);
  }
  void read_batch(Column& column) const;
  void write_batch(std::size_t rows);
  void write_texts(Column& column) const;
  [[noreturn]] void refuse_short(const char* name) const;

  const hdf5::Handle& file_;
  std::string group_;
  Mode mode_;
  std::vector<Column> columns_;
  std::size_t next_column_ = 0;
  std::size_t row_ = 0;
};

}  // namespace whalefarm
