#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <vector>

#include "whalefarm/core/problem.h"

namespace whalefarm {

// What a search sees in place of NaN or an infinity.
inline constexpr double kWorstValue = std::numeric_limits<double>::infinity();

// An algorithm's only way to the objective. It counts every evaluation and holds the budget:
// asking for more than remaining() throws std::logic_error.
class Evaluator {
 public:
  Evaluator(const Problem& problem, std::uint64_t budget);

  std::uint64_t budget() const { return budget_; }
  std::uint64_t used() const { return used_; }
  std::uint64_t remaining() const { return budget_ - used_; }
  bool exhausted() const { return used_ == budget_; }
  // How many of the counted values were NaN or infinite.
  std::uint64_t non_finite() const { return non_finite_; }

  double evaluate(std::span<const double> x);
  // One value per point, valid until the next call.
  std::span<const double> evaluate(const Points& points);

  // Lookahead: peek() at a batch without counting it, then count() each value that is used. Unless
  // the problem allows lookahead, every value must be counted, so peek at one point at a time.
  bool allows_lookahead() const { return allows_lookahead_; }
  void peek(const Points& points, double* values) const { problem_.evaluate(points, values); }
  double count(double peeked) {
    spend(1);
    return sanitised(peeked);
  }

  // Calls `observer(mark)` for each of the ascending `marks`, just before the count passes it. The
  // algorithm then holds nothing that it learnt from a later evaluation. Marks below used() are
  // skipped, and those that are never passed are not reported.
  void watch(std::vector<std::uint64_t> marks, std::function<void(std::uint64_t)> observer);

  // Restore before calling watch().
  void serialize(Archive& archive) { archive(used_, non_finite_); }

 private:
  void spend(std::uint64_t evaluations) {
    if (used_ + evaluations > next_stop_) [[unlikely]] {
      pass_marks(used_ + evaluations);
    }
    used_ += evaluations;
  }
  double sanitised(double value) {
    if (std::isfinite(value)) [[likely]] {
      return value;
    }
    ++non_finite_;
    return kWorstValue;
  }
  void pass_marks(std::uint64_t count);

  const Problem& problem_;
  bool allows_lookahead_;
  std::uint64_t budget_;
  std::uint64_t used_ = 0;
  std::uint64_t non_finite_ = 0;
  std::uint64_t next_stop_;           // The next mark, or the budget.
  std::vector<std::uint64_t> marks_;  // Those still ahead, the next one last.
  std::function<void(std::uint64_t)> observer_;
  Points single_;
  AlignedVector<double> values_;
};

}  // namespace whalefarm
