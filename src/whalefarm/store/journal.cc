#include "whalefarm/store/journal.h"

#include <zlib.h>

#include <algorithm>
#include <cstring>
#include <limits>

#include "whalefarm/store/results.h"

namespace whalefarm {
namespace {

constexpr std::string_view kMarker = "\x89WFJ";
constexpr std::uint64_t kMostHeld = 1 << 20;  // Bytes, of a payload that passes in pieces.

// Every format keeps this header, so that any release can recognise a newer one.
struct Header {
  char marker[4];
  std::uint16_t version;
  EntryKind kind;
  std::uint32_t length;
  std::uint32_t payload_crc;
  std::uint32_t header_crc;  // Of the fields above.
};
static_assert(sizeof(Header) == 20);

std::uint32_t crc(const void* data, std::size_t size, std::uint32_t so_far = 0) {
  return static_cast<std::uint32_t>(crc32_z(so_far, static_cast<const Bytef*>(data), size));
}

std::uint32_t crc(const Header& header) { return crc(&header, offsetof(Header, header_crc)); }

}  // namespace

std::size_t Journal::scan(const Visitor& visit) {
  const std::uint64_t size = file_.size();
  std::size_t damaged = 0;
  end_ = 0;
  for (std::uint64_t offset = 0; offset < size;) {
    const std::optional<JournalEntry> entry = read(offset);
    if (!entry) {
      offset = find_marker(offset + 1, size);
      continue;
    }
    if (offset != end_) ++damaged;
    visit(offset, *entry);
    offset = entry->start + entry->length;
    end_ = offset;
  }
  torn_tail_ = end_ < size;
  return damaged;
}

std::optional<JournalEntry> Journal::read(std::uint64_t offset) const {
  const std::string bytes = file_.read(offset, sizeof(Header));
  if (bytes.size() < sizeof(Header) || !bytes.starts_with(kMarker)) return std::nullopt;
  Header header{};
  std::memcpy(&header, bytes.data(), sizeof header);
  if (header.header_crc != crc(header)) return std::nullopt;
  if (header.version > kFormatVersion) {
    throw InputError("{}: it has format {}, and this whalefarm reads up to {}; use a newer release",
                     path().string(), header.version, kFormatVersion);
  }
  JournalEntry entry{header.kind, {}, header.version, offset + sizeof header, header.length};
  std::uint32_t sum = 0;
  for (std::uint64_t done = 0; done < entry.length;) {
    const std::string piece =
        file_.read(entry.start + done, std::min(kMostHeld, entry.length - done));
    if (piece.empty()) return std::nullopt;
    sum = crc(piece.data(), piece.size(), sum);
    done += piece.size();
    if (entry.kind != EntryKind::kCatalogue) entry.payload += piece;
  }
  if (sum != header.payload_crc) return std::nullopt;
  return entry;
}

std::uint64_t Journal::append(EntryKind kind, std::string_view payload) {
  return append_pieces(kind, [&](const auto& take) { take(payload); });
}

std::uint64_t Journal::append_pieces(EntryKind kind, const Pieces& pass_payload) {
  Header header{{}, kFormatVersion, kind, 0, 0, 0};
  std::size_t length = 0;
  pass_payload([&](std::string_view piece) {
    if (!piece.empty()) header.payload_crc = crc(piece.data(), piece.size(), header.payload_crc);
    length += piece.size();
  });
  if (length > std::numeric_limits<std::uint32_t>::max()) {
    throw IoError("{}: an entry of {} bytes is too large", path().string(), length);
  }
  header.length = static_cast<std::uint32_t>(length);
  kMarker.copy(header.marker, sizeof header.marker);
  header.header_crc = crc(header);

  if (torn_tail_) file_.truncate(end_);
  torn_tail_ = true;  // Unless the writes succeed.
  std::uint64_t end = end_;
  std::string unwritten(reinterpret_cast<const char*>(&header), sizeof header);
  const auto write = [&] {
    file_.write(end, unwritten);
    end += std::exchange(unwritten, {}).size();
  };
  pass_payload([&](std::string_view piece) {
    if (unwritten.size() >= kMostHeld) write();
    unwritten += piece;
  });
  write();
  torn_tail_ = false;
  return std::exchange(end_, end);
}

std::uint64_t Journal::find_marker(std::uint64_t from, std::uint64_t size) const {
  constexpr std::size_t kBlock = 1 << 14;
  for (; from < size; from += kBlock) {
    const std::size_t found = file_.read(from, kBlock + kMarker.size() - 1).find(kMarker);
    if (found != std::string::npos) return from + found;
  }
  return size;
}

}  // namespace whalefarm
