#pragma once

#include <exception>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "whalefarm/experiment/record.h"

namespace whalefarm {

// The counts of evaluations at which a run's trace is recorded: at most 200, dense on both a linear
// and a logarithmic axis, and ending with the budget.
std::vector<std::uint64_t> trace_marks(std::uint64_t budget);

std::string host_name();
// A record that names the run and this machine, and holds no result yet.
RunRecord blank_record(RunKey key);

// One run of a cell, advanced a slice at a time. The slices have no effect on the result.
class AnyRun {
 public:
  AnyRun() = default;
  AnyRun(const AnyRun&) = delete;
  AnyRun& operator=(const AnyRun&) = delete;
  virtual ~AnyRun() = default;

  // Steps for about `seconds`, and at least once. An exception from the algorithm or the objective
  // ends the run as failed.
  virtual void advance(double seconds) = 0;
  // Until the run has ended.
  virtual Checkpoint checkpoint() = 0;
  // Complete once it has. If the objective failed, it holds the solutions up to then, but no score.
  virtual const RunRecord& record() const = 0;
  // Once it has ended: becomes another run of the same cell, or returns false if a new object is
  // needed for that. Throws like a constructor.
  virtual bool start_another(std::uint32_t /*number*/) { return false; }

  bool ended() const { return !record().ending.empty(); }
  std::uint64_t evaluations() const { return record().evaluations; }
  double seconds() const { return record().seconds; }
};

// A run in this process.
class Run final : public AnyRun {
 public:
  // `cell` and `problem` must outlive the run. If the state of a `checkpoint` does not fit, or is
  // from another version or arithmetic, this throws IoError.
  Run(const Cell& cell, std::uint32_t number, const Problem& problem,
      std::string_view checkpoint = {});

  void advance(double seconds) override;
  Checkpoint checkpoint() override;
  const RunRecord& record() const override { return record_; }
  // For time that an earlier attempt spent.
  void add_seconds(double seconds) { record_.seconds += seconds; }

  // Others may take the steps. The record then catches up with the `seconds` that they took, and
  // with what they threw, if anything.
  Algorithm& algorithm() { return *algorithm_; }
  Evaluator& evaluator() { return evaluator_; }
  void catch_up(double seconds, const std::exception_ptr& error);

 private:
  void serialize(Archive& archive);
  template <class Action>
  void attempt(const Action& action);
  void step_for(double seconds);
  bool take_steps(std::size_t count);
  std::vector<StoredSolution> solutions() const;
  void trace(std::uint64_t mark);
  void finish();
  void fail(std::string_view cause);

  const Problem& problem_;
  std::unique_ptr<Algorithm> algorithm_;
  Evaluator evaluator_;
  RunRecord record_;
  std::size_t steps_per_look_ = 1;  // At the clock.
  std::size_t most_steps_per_look_;
};

// A whole run. About ten times a second it tells `progress` the evaluations used.
RunRecord run_task(const Cell& cell, std::uint32_t number, const Problem& problem,
                   const std::function<void(std::uint64_t)>& progress = {});

}  // namespace whalefarm
