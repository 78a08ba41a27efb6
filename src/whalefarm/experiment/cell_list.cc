#include "whalefarm/experiment/cell_list.h"

#include <zlib.h>

#include <new>

namespace whalefarm {
namespace {

// As far as zlib looks back. A larger block would only be slower to open.
constexpr std::size_t kBlockBytes = 32 << 10;

// With room enough and its own data, zlib can fail only for lack of memory.
template <class Code>
std::string recoded(std::string_view from, uLongf most_bytes, const Code& code) {
  std::string to(most_bytes, '\0');
  if (code(reinterpret_cast<Bytef*>(to.data()), &most_bytes,
           reinterpret_cast<const Bytef*>(from.data()), from.size()) != Z_OK) {
    throw std::bad_alloc();
  }
  to.resize(most_bytes);
  to.shrink_to_fit();
  return to;
}

std::string compressed(std::string_view bytes) {
  return recoded(bytes, compressBound(bytes.size()),
                 [](auto... arguments) { return compress2(arguments..., Z_BEST_SPEED); });
}

}  // namespace

void CellList::Iterator::load() {
  if (index_ == list_.size()) return;
  const Place& place = list_.places_[index_];
  if (place.start == 0) block_ = list_.bytes_of(place.block);
  cell_ = list_.cell_in(block_, index_);
}

CellList::CellList(const std::vector<Cell>& cells) {
  for (const Cell& cell : cells) push_back(cell);
}

Cell CellList::at(std::size_t index) const {
  return cell_in(bytes_of(places_.at(index).block), index);
}

std::vector<Cell> CellList::unpacked() const {
  std::vector<Cell> cells;
  cells.reserve(size());
  for (const Cell& cell : *this) cells.push_back(cell);
  return cells;
}

void CellList::push_back(const Cell& cell) {
  const std::string bytes = to_bytes(cell);
  places_.push_back({blocks_.size(), open_block_.size(), bytes.size()});
  open_block_ += bytes;
  if (open_block_.size() < kBlockBytes) return;
  blocks_.push_back({compressed(open_block_), open_block_.size()});
  open_block_.clear();
}

void CellList::serialize(Archive& archive) {
  std::uint64_t count = size();
  archive(count);
  if (!archive.loading()) {
    for (Cell cell : *this) archive(cell);
    return;
  }
  for (*this = {}; count > 0; --count) {
    Cell cell;
    archive(cell);
    push_back(cell);
  }
}

void CellList::pass_bytes(const std::function<void(std::string_view)>& take) const {
  take(to_bytes<std::uint64_t>(size()));
  for (std::size_t block = 0; block <= blocks_.size(); ++block) take(bytes_of(block));
}

std::string CellList::bytes_of(std::size_t block) const {
  if (block == blocks_.size()) return open_block_;
  return recoded(blocks_[block].compressed, blocks_[block].size, uncompress);
}

Cell CellList::cell_in(std::string_view block, std::size_t index) const {
  Cell cell;
  from_bytes(block.substr(places_[index].start, places_[index].size), cell);
  return cell;
}

}  // namespace whalefarm
