#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "whalefarm/core/archive.h"
#include "whalefarm/store/file.h"

namespace whalefarm {

enum class EntryKind : std::uint16_t {
  kCatalogue = 1,
  kRun = 2,
  kCheckpoint = 3,
  kSearch = 4,
  kCall = 5,
};

struct JournalEntry {
  EntryKind kind;
  std::string payload;  // That of a catalogue is checked, but left in the file.
  int format = 0;
  std::uint64_t start = 0;  // Of the payload.
  std::uint64_t length = 0;

  template <class T>
  T read() const {
    T value;
    from_bytes(payload, value, format);
    return value;
  }
};

// An append-only file of entries. Each carries its own marker, format version and checksums, so
// damage costs only the entries that it touches.
class Journal {
 public:
  using Visitor = std::function<void(std::uint64_t offset, const JournalEntry& entry)>;

  explicit Journal(File file) : file_(std::move(file)) {}

  // Visits every sound entry in order, and returns the number of damaged stretches between them.
  // Throws InputError for an entry of a newer format.
  std::size_t scan(const Visitor& visit);
  // Nothing if the entry is cut short or damaged. Another thread may call this during append().
  std::optional<JournalEntry> read(std::uint64_t offset) const;
  std::string bytes_at(std::uint64_t offset, std::size_t size) const {
    return file_.read(offset, size);
  }

  // Writes after the last sound entry that scan() found, and returns the offset. The entry survives
  // a kill at once, and a power cut after sync().
  std::uint64_t append(EntryKind kind, std::string_view payload);
  // The same for a payload that is too large to hold, and comes in pieces as often as asked.
  using Pieces = std::function<void(const std::function<void(std::string_view)>& take)>;
  std::uint64_t append_pieces(EntryKind kind, const Pieces& pass_payload);
  void sync() { file_.sync(); }
  void remove() { file_.remove(); }

  const std::filesystem::path& path() const { return file_.path(); }

 private:
  std::uint64_t find_marker(std::uint64_t from, std::uint64_t size) const;

  File file_;
  std::uint64_t end_ = 0;
  bool torn_tail_ = false;
};

}  // namespace whalefarm
