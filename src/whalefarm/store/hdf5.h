#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

// As much of HDF5 as a results file needs: root attributes and one-dimensional datasets. Failures
// are IoErrors that give the cause but not the file. One thread at a time may use this.
namespace whalefarm::hdf5 {

// Owns an identifier of any kind.
class Handle {
 public:
  Handle() = default;
  // Throws if the call that gave `id` failed.
  explicit Handle(std::int64_t id);
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, -1)) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~Handle();

  std::int64_t operator*() const { return id_; }
  explicit operator bool() const { return id_ >= 0; }
  std::int64_t release() { return std::exchange(id_, -1); }

 private:
  std::int64_t id_ = -1;
};

bool is_hdf5(const std::filesystem::path& path);
Handle open_file(const std::filesystem::path& path);
Handle create_file(const std::filesystem::path& path);
// A full disk may show only now. All else in the file must be closed already.
void close_file(Handle file);

void write_attribute(const Handle& file, const char* name, std::int64_t value);
void write_attribute(const Handle& file, const char* name, const std::string& value);
// Nothing if the attribute is missing or of another type.
std::optional<std::int64_t> read_integer_attribute(const Handle& file, const char* name);
std::optional<std::string> read_text_attribute(const Handle& file, const char* name);

// Text of any length. Plain strings are stored at the width of the longest, which is faster.
struct LongText {
  std::string text;
};

// T is std::int64_t, std::uint64_t, double, std::string, LongText or std::vector<double>.
class Dataset {
 public:
  Dataset() = default;
  // Throws if there is none of that name.
  Dataset(const Handle& file, const std::string& name);

  bool is_open() const { return static_cast<bool>(handle_); }
  std::size_t size() const { return size_; }
  // The first call creates the dataset, and its group if need be. Plain strings need the `width` of
  // the longest that will ever come.
  template <class T>
  void append(const Handle& file, const std::string& name, const std::vector<T>& values,
              std::size_t width = 0);
  template <class T>
  std::vector<T> read(std::size_t start, std::size_t count) const;

 private:
  void write(std::int64_t type, const void* data, std::size_t count);
  void read(std::int64_t type, void* data, std::size_t start, std::size_t count) const;

  Handle handle_;
  std::size_t size_ = 0;
};

// The most numbers in a chunk. Reading and writing whole chunks is much the fastest.
inline constexpr std::size_t kChunk = 1 << 15;

// Writes a dataset of numbers that need not fit in memory.
template <class T>
class Appender {
 public:
  Appender(const Handle& file, std::string name) : file_(file), name_(std::move(name)) {}

  std::size_t size() const { return dataset_.size() + buffer_.size(); }
  void push_back(T value) {
    buffer_.push_back(value);
    if (buffer_.size() == kChunk) flush();
  }
  void close() {
    flush();
    dataset_ = {};
  }

 private:
  void flush() {
    dataset_.append(file_, name_, buffer_);
    buffer_.clear();
  }

  const Handle& file_;
  std::string name_;
  Dataset dataset_;
  std::vector<T> buffer_;
};

// Reads such a dataset, quickly if the indices mostly ascend.
template <class T>
class Window {
 public:
  Window(const Handle& file, const std::string& name) : dataset_(file, name) {}

  T at(std::size_t index) {
    if (index - start_ >= buffer_.size()) {
      start_ = index / kChunk * kChunk;
      // Past the end, this asks for more than there is, which throws.
      const std::size_t end = std::max(index + 1, std::min(start_ + kChunk, dataset_.size()));
      buffer_ = dataset_.read<T>(start_, end - start_);
    }
    return buffer_[index - start_];
  }

 private:
  Dataset dataset_;
  std::size_t start_ = 0;
  std::vector<T> buffer_;
};

}  // namespace whalefarm::hdf5
