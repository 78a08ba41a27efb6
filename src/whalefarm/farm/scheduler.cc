#include "whalefarm/farm/scheduler.h"

#include <algorithm>

#include "whalefarm/experiment/run/convoy.h"
#include "whalefarm/farm/messages.h"

namespace whalefarm {

template <class Change>
void Scheduler::update(std::size_t cell, const Change& change) {
  Queue& queue = cells_[cell];
  const auto priority = [&] { return Priority(queue.resuming.empty(), -queue.seconds, cell); };
  ready_.erase(priority());
  waiting_seconds_ -= queue.seconds * static_cast<double>(waiting(cell));
  change(queue);
  waiting_seconds_ += queue.seconds * static_cast<double>(waiting(cell));
  if (waiting(cell) > 0) ready_.insert(priority());
}

std::size_t Scheduler::add_cell(double guess, bool may_batch) {
  cells_.push_back({guess, may_batch});
  return cells_.size() - 1;
}

void Scheduler::allow_convoys(std::size_t cell, std::optional<double> seconds) {
  cells_[cell].forms_convoys = true;
  cells_[cell].convoy_seconds = seconds;
}

void Scheduler::add_run(std::size_t cell, std::uint32_t run, bool resumes) {
  update(cell, [&](Queue& queue) {
    resumes ? queue.resuming.push_back(run) : queue.fresh.push_back(run);
  });
}

void Scheduler::observe(std::size_t cell, double seconds, double share) {
  if (!(share > 0 && seconds > 0)) return;
  update(cell, [&](Queue& queue) {
    queue.observed_seconds += seconds;
    queue.observed_share += share;
    queue.seconds = queue.observed_seconds / queue.observed_share;
  });
}

std::optional<Batch> Scheduler::next() {
  if (empty()) return std::nullopt;
  Batch batch;
  batch.cell = std::get<std::size_t>(*ready_.begin());
  const std::size_t size = batch_size(batch.cell);
  update(batch.cell, [&](Queue& queue) {
    batch.resumes = !queue.resuming.empty();
    if (batch.resumes) {
      batch.runs = {queue.resuming.back()};
      queue.resuming.pop_back();
      return;
    }
    while (batch.runs.size() < size && queue.fresh_count() > 0) {
      batch.runs.push_back(queue.fresh[queue.taken++]);
    }
    batch.in_convoys = queue.forms_convoys && batch.runs.size() >= kLeastConvoy;
  });
  book(batch);
  return batch;
}

// Batches shrink toward the end, so that the workers finish together. A guess is good enough to
// start with, since a worker hands back what takes too long.
std::size_t Scheduler::batch_size(std::size_t cell) const {
  constexpr double kLargest = 500;
  if (!cells_[cell].may_batch) return 1;
  const double fair_share = waiting_seconds_ / static_cast<double>(2 * workers_);
  const double count = std::min(kBatchSeconds, fair_share) / seconds(cell);
  const auto size = static_cast<std::size_t>(std::clamp(count, 1.0, kLargest));
  if (!cells_[cell].forms_convoys) return size;
  if (size >= kFullConvoy) return size / kFullConvoy * kFullConvoy;
  const std::size_t convoy = convoy_size(cells_[cell].fresh_count());
  return has_room_for(static_cast<double>(convoy) * seconds(cell)) ? std::max(size, convoy) : size;
}

// Whether the next worker can take on so much without finishing after the others.
bool Scheduler::has_room_for(double seconds) const {
  constexpr double kSlack = 1.01;
  const double even_end = (booked_seconds_ + waiting_seconds_) / static_cast<double>(workers_);
  return seconds <= kSlack * (even_end - next_start());
}

double Scheduler::next_start() const {
  return busy_until_.size() < workers_ ? 0 : busy_until_.top();
}

void Scheduler::book(const Batch& batch) {
  const Queue& queue = cells_[batch.cell];
  const double length =
      batch.in_convoys && queue.convoy_seconds
          ? seconds_in_convoys(batch.runs.size(), queue.seconds, *queue.convoy_seconds)
          : queue.seconds * static_cast<double>(batch.runs.size());
  const double end = next_start() + length;
  if (busy_until_.size() == workers_) busy_until_.pop();
  busy_until_.push(end);
  booked_seconds_ += length;
  last_end_ = std::max(last_end_, end);
}

Forecast simulate(Scheduler scheduler, std::size_t workers) {
  scheduler.workers_ = workers;
  while (!scheduler.empty()) scheduler.next();
  const double end = scheduler.last_end_;
  return {end, end > 0 ? scheduler.booked_seconds_ / (end * static_cast<double>(workers)) : 0};
}

}  // namespace whalefarm
