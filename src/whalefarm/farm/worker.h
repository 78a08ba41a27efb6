#pragma once

#include <memory>
#include <span>

#include "whalefarm/experiment/duration.h"
#include "whalefarm/experiment/run/guarded_run.h"
#include "whalefarm/farm/messages.h"

namespace whalefarm {

// A worker's way to its master, which may be another rank or the same process.
class MasterLink {
 public:
  virtual ~MasterLink() = default;
  virtual void send(const WorkerReport& report) = 0;
  virtual bool stop_requested() = 0;
};

// Carries out orders. It writes no file: records and checkpoints go to the master.
class Worker {
 public:
  explicit Worker(MasterLink& master) : master_(master) {}

  // Always makes some headway, even if a stop has been requested.
  void execute(const Order& order);

 private:
  void work_on(const Order& order, std::uint32_t number, std::string_view checkpoint);
  bool work_in_convoy(const Order& order, std::span<const std::uint32_t> numbers);
  bool drive(std::vector<AnyRun*> runs, const Order& order);
  bool advance(std::span<AnyRun* const> runs, const Order& order);
  void save(AnyRun& run);
  void start(const Cell& cell, std::uint32_t number, std::string_view checkpoint);
  void release(const Cell& cell);
  void prepare_problem(const Cell& cell);
  void send_report();

  MasterLink& master_;
  WorkerReport report_;
  Stopwatch since_report_;
  std::unique_ptr<Problem> problem_;
  std::unique_ptr<AnyRun> run_;  // Within an order.
};

}  // namespace whalefarm
