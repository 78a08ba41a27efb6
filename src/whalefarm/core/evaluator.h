#pragma once

#include <bit>
#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <vector>

#include "whalefarm/core/objective_fault.h"
#include "whalefarm/core/problem.h"

namespace whalefarm {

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

  // For a search that can use more than a value: what the problem tells, and all of that at each
  // point.
  const Shape& shape() const { return problem_.shape(); }
  std::vector<Response> respond(const Points& points);

  // Lookahead: peek() at up to window() points, then count() the leading ones whose values are
  // used, at least one. The rest are discarded. The window never spans a mark or the budget's end,
  // and it is one point wide unless the problem allows lookahead.
  bool allows_lookahead() const { return allows_lookahead_; }
  std::size_t window() const {
    const std::uint64_t stop = used_ == next_stop_ ? stop_after_next() : next_stop_;
    return std::min<std::uint64_t>(stop - used_, allows_lookahead_ ? kLanes : 1);
  }
  // Writes one value per point; `values` has room for kLanes.
  void peek(const Points& points, double* values) {
    spend(1);
    call(points, values, 1);
    peeked_non_finite_ = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (std::isfinite(values[i])) continue;
      values[i] = kWorstValue;
      peeked_non_finite_ |= 1U << i;
    }
  }
  void count(std::size_t points) {
    spend(points - 1);
    if (peeked_non_finite_ != 0) {
      non_finite_ += std::popcount(peeked_non_finite_ & ((1U << points) - 1));
    }
  }

  // For separate runs on one problem that allows lookahead: evaluates kLanes points, and counts
  // point i in evaluator i if bit i of `counted` is set.
  static void evaluate_one_each(std::span<Evaluator* const> evaluators, unsigned counted,
                                const Points& points, double* values) {
    for (std::size_t i = 0; i < evaluators.size(); ++i) evaluators[i]->spend(counted >> i & 1);
    evaluators[0]->problem_.evaluate(points, values);
    for (std::size_t i = 0; i < evaluators.size(); ++i) {
      if (std::isfinite(values[i])) continue;
      values[i] = kWorstValue;
      evaluators[i]->non_finite_ += counted >> i & 1;
    }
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
  // If the objective fails, only the points that reached it stay counted.
  void call(const Points& points, double* values, std::size_t spent) {
    try {
      problem_.evaluate(points, values);
    } catch (const ObjectiveFault& fault) {
      used_ = used_ - spent + fault.calls;
      throw;
    }
  }
  void pass_marks(std::uint64_t count);
  std::uint64_t stop_after_next() const;

  const Problem& problem_;
  bool allows_lookahead_;
  std::uint64_t budget_;
  std::uint64_t used_ = 0;
  std::uint64_t non_finite_ = 0;
  unsigned peeked_non_finite_ = 0;    // Bit i is point i.
  std::uint64_t next_stop_;           // The next mark, or the budget.
  std::vector<std::uint64_t> marks_;  // Those still ahead, the next one last.
  std::function<void(std::uint64_t)> observer_;
  Points single_;
  AlignedVector<double> values_;
};

}  // namespace whalefarm
