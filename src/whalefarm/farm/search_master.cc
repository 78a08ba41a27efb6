#include "whalefarm/farm/search_master.h"

#include <cmath>

#include "whalefarm/farm/signals.h"

namespace whalefarm {
namespace {

void fill_in(Call& call, Reply reply, const Model& model) {
  call.seconds = reply.seconds;
  call.value = std::nan("");
  if (reply.kind == Reply::Kind::kFault) {
    call.failure = std::move(reply.message);
    return;
  }
  call.outputs = std::move(reply.outputs);
  const Response response = model.interpret(call.x, call.outputs);
  call.feasible = response.value < kInfeasibleValue;
  if (!response.failed()) call.value = response.objective;
  if (model.shape.goal == Shape::Goal::kOptimum) call.value = call.outputs[0];
}

}  // namespace

SolveResult SearchMaster::run(Crew& crew) {
  try {
    for (;;) {
      take_requests();
      if (crew.has_silent()) watch_.stop("a silent worker");
      hand_out(crew);
      if (!awaits(crew)) break;
      if (std::optional<Reply> reply = crew.next_reply()) take(std::move(*reply));
      tick();
    }
    take_those_that_are_in(crew);
  } catch (const IoError& error) {
    error_ = error.what();
  }
  if (!solver_.done()) solver_.stop();
  return solver_.result();
}

// A time limit does not end the replay, since the best so far may be among the stored calls.
void SearchMaster::take_requests() {
  while (std::optional<Request> request = solver_.ask()) {
    Call call{.x = request->x};
    const Call* stored = store_ != nullptr ? store_->look_up(call) : nullptr;
    if (stored != nullptr && (stored->failure || !stored->outputs.empty())) {
      ++looked_up_;
      tell(request->number, *stored);
      tick();
      if (signals::hurry_requested()) return;
      continue;
    }
    if (stored != nullptr) call.number = stored->number;
    open_.emplace(request->number, std::move(call));
    waiting_.push_back(std::move(*request));
  }
}

void SearchMaster::hand_out(Crew& crew) {
  if (watch_.stopping() || solver_.done()) return;
  for (; !waiting_.empty() && crew.has_idle(); waiting_.pop_front()) crew.start(waiting_.front());
}

// Once the solver has given up, a call under way is worth waiting for only if it will be stored.
bool SearchMaster::awaits(const Crew& crew) {
  if (!crew.is_busy()) return false;
  if (signals::hurry_requested()) {
    watch_.stop("a signal");
    return false;
  }
  return !solver_.done() || store_ != nullptr;
}

void SearchMaster::take_those_that_are_in(Crew& crew) {
  while (crew.is_busy()) {
    std::optional<Reply> reply = crew.next_reply();
    if (!reply) return;
    take(std::move(*reply));
  }
}

void SearchMaster::take(Reply reply) {
  // A signal is handled on this thread, so the one that made the call may not have seen it yet.
  const bool suspect = reply.kind == Reply::Kind::kFault && signals::hurry_requested();
  if (suspect || reply.kind == Reply::Kind::kCutShort) return watch_.stop("a signal");
  if (reply.kind == Reply::Kind::kError) {
    if (error_.empty()) error_ = std::move(reply.message);
    return watch_.stop("an error");
  }
  if (hooks_.check) hooks_.check();
  const std::uint64_t number = reply.number;
  Call call = std::move(open_.at(number));
  open_.erase(number);
  fill_in(call, std::move(reply), model_);
  if (store_ != nullptr && call.number == 0) store_->add(call);
  tell(number, call);
}

void SearchMaster::tell(std::uint64_t number, const Call& call) {
  if (hooks_.observe) hooks_.observe(call);
  if (call.failure) return solver_.tell_failure(number, *call.failure);
  solver_.tell(number, call.outputs);
}

void SearchMaster::tick() {
  if (store_ != nullptr) store_->tick();
  if (watch_.tick()) watch_.show(solver_.progress(), looked_up_);
}

}  // namespace whalefarm
