#pragma once

#include <functional>
#include <iterator>
#include <string>
#include <vector>

#include "whalefarm/experiment/record.h"

namespace whalefarm {

// Cells in order, kept compressed. One takes kilobytes as an object, but differs from its neighbour
// in a few bytes. Several threads may read at once.
class CellList {
 public:
  // Gives a cell that lasts until the next step.
  class Iterator {
   public:
    explicit Iterator(const CellList& list) : list_(list) { load(); }
    const Cell& operator*() const { return cell_; }
    void operator++() {
      ++index_;
      load();
    }
    bool operator==(std::default_sentinel_t /*end*/) const { return index_ == list_.size(); }

   private:
    void load();

    const CellList& list_;
    std::size_t index_ = 0;
    std::string block_;
    Cell cell_;
  };

  CellList() = default;
  explicit CellList(const std::vector<Cell>& cells);

  std::size_t size() const { return places_.size(); }
  bool empty() const { return places_.empty(); }
  Iterator begin() const { return Iterator(*this); }
  std::default_sentinel_t end() const { return {}; }
  Cell at(std::size_t index) const;
  std::vector<Cell> unpacked() const;

  void push_back(const Cell& cell);

  // The bytes are those of a vector of cells.
  void serialize(Archive& archive);
  // The same bytes, a small piece at a time.
  void pass_bytes(const std::function<void(std::string_view)>& take) const;

 private:
  struct Place {
    std::size_t block;
    std::size_t start;
    std::size_t size;
  };
  struct Block {
    std::string compressed;
    std::size_t size;
  };

  std::string bytes_of(std::size_t block) const;
  Cell cell_in(std::string_view block, std::size_t index) const;

  std::vector<Place> places_;
  std::vector<Block> blocks_;
  std::string open_block_;  // The one after those.
};

}  // namespace whalefarm
