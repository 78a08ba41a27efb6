#include "whalefarm/store/journal_catalogue.h"

namespace whalefarm {
namespace {

// Restores one value after another from a payload in the present format.
class PayloadReader {
 public:
  PayloadReader(const Journal& journal, const JournalEntry& entry)
      : journal_(journal), next_(entry.start), end_(entry.start + entry.length) {}

  template <class T>
  T next() {
    for (;; read_more()) {
      try {
        T value{};
        Archive(std::string_view(held_).substr(used_))(value);
        used_ += to_bytes(value).size();
        return value;
      } catch (const IoError&) {
        if (next_ == end_) throw;
      }
    }
  }

 private:
  void read_more() {
    constexpr std::uint64_t kLeast = 1 << 20;
    held_.erase(0, std::exchange(used_, 0));
    const std::uint64_t size = std::min(kLeast + held_.size(), end_ - next_);
    held_ += journal_.bytes_at(next_, size);
    next_ += size;
  }

  const Journal& journal_;
  std::uint64_t next_;
  std::uint64_t end_;
  std::string held_;
  std::size_t used_ = 0;
};

}  // namespace

void append_catalogue(Journal& journal, const Catalogue& catalogue) {
  journal.append_pieces(EntryKind::kCatalogue,
                        [&](const auto& take) { catalogue.pass_bytes(take); });
}

Catalogue read_catalogue(const Journal& journal, const JournalEntry& entry) {
  Catalogue catalogue;
  if (entry.format != kFormatVersion) {
    from_bytes(journal.bytes_at(entry.start, entry.length), catalogue, entry.format);
    return catalogue;
  }
  PayloadReader payload(journal, entry);
  catalogue.job_texts = payload.next<std::vector<std::string>>();
  for (auto left = payload.next<std::uint64_t>(); left > 0; --left) {
    catalogue.cells.push_back(payload.next<Cell>());
  }
  catalogue.shard = payload.next<Shard>();
  return catalogue;
}

}  // namespace whalefarm
