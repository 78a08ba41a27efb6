#include "whalefarm/algorithms/parts/pod.h"

#include <bit>
#include <numeric>

#include "whalefarm/simd/swim/convoy.h"

namespace whalefarm {

std::vector<OptionSpec> pod_options() {
  return {population_option(2),
          {.name = "intensity",
           .default_value = 2.0,
           .min = 0,
           .max = 100,
           .help = "longest move, as a multiple of the way to the guide"}};
}

Pod::Pod(const Options& options, double attenuation, Accept accept, const Search& search)
    : search_(search),
      size_(options.count("population")),
      intensity_(options.number("intensity")),
      attenuation_(attenuation),
      accept_(accept),
      whales_(search.bounds.dimension()),
      last_moved_(size_),
      turn_(size_),
      trials_(search.bounds.dimension(), kLanes) {
  std::iota(last_moved_.begin(), last_moved_.end(), 0);
}

Pod::OwnStroke::OwnStroke() = default;
Pod::OwnStroke::OwnStroke(const OwnStroke& other) : held(other.held ? other->clone() : nullptr) {}
Pod::OwnStroke& Pod::OwnStroke::operator=(const OwnStroke& other) {
  if (this != &other) held = other.held ? other->clone() : nullptr;
  return *this;
}
Pod::OwnStroke::~OwnStroke() = default;

const Population& Pod::whales() const {
  for (std::size_t i = 0; i < values_.size(); ++i) whales_.set(i, whale(i));
  return whales_;
}

bool Pod::fill(Evaluator& evaluator) {
  if (!whales_.fill(size_, search_, evaluator)) return false;
  launch();
  return true;
}

void Pod::swim(Evaluator& evaluator, std::uint64_t end) {
  if (berth_.convoy != nullptr) {
    berth_.end = end;
    return;
  }
  constexpr int kBlocksPerStep = 16;
  for (int i = evaluator.allows_lookahead() ? kBlocksPerStep : 1; i > 0; --i) {
    if (evaluator.exhausted() || !swim_block(evaluator, end)) return;
  }
}

Solution Pod::redraw(Evaluator& evaluator) {
  const std::uint64_t turn = turn_ - 1;
  const std::size_t i = turn % size_;
  Point x = uniform_point(search_.bounds, Random(search_.seed, turn), search_.bounds.dimension());
  const double value = evaluator.evaluate(x);
  Solution before = whale(i);
  last_moved_[i] = turn;
  place(i, {std::move(x), value, evaluator.used()});
  line_up();
  return before;
}

void Pod::serialize(Archive& archive) {
  whales();
  archive(whales_, last_moved_, turn_);
  if (archive.loading()) launch();
}

simd::SwimRule Pod::rule() const {
  return {search_.bounds, search_.seed, intensity_, attenuation_, accept_ == Accept::kAlways};
}

void Pod::move_to(Berth berth) {
  whales();
  berth_ = berth;
  launch();
}

// Hands the whales to the convoy or a stroke, if they are all there.
void Pod::launch() {
  values_.resize(is_full() ? size_ : 0);
  found_at_.resize(values_.size());
  stroke_.held = is_full() && berth_.convoy == nullptr ? simd::make_stroke(rule(), size_) : nullptr;
  for (std::size_t i = 0; i < values_.size(); ++i) place(i, whales_.solution(i));
  line_up();
}

void Pod::place(std::size_t i, const Solution& whale) {
  if (berth_.convoy != nullptr) return berth_.convoy->place(berth_.lane, i, whale, last_moved_[i]);
  stroke_->place(i, whale.x, whale.value);
  values_[i] = whale.value;
  found_at_[i] = whale.found_at;
}

Solution Pod::whale(std::size_t i) const {
  if (berth_.convoy != nullptr) return berth_.convoy->whale(berth_.lane, i);
  return {stroke_->position(i), values_[i], found_at_[i]};
}

void Pod::line_up() {
  if (!stroke_.held) return;
  lowest_ = std::ranges::min(values_);
  queue_.resize(size_ + kLanes);
  delays_.resize(size_ + kLanes);
  std::size_t guided = 0;
  for (std::size_t delay = 0, whale = turn_ % size_; delay < size_; ++delay) {
    queue_[guided] = static_cast<simd::Member>(whale);
    delays_[guided] = delay;
    guided += values_[whale] > lowest_ ? 1 : 0;
    whale = whale + 1 == size_ ? 0 : whale + 1;
  }
  guided_ = guided;
  pass_start_ = turn_;
  next_ = 0;
  if (guided == 0) return;
  for (std::size_t i = 0; i < kLanes; ++i) {
    queue_[guided + i] = queue_[i];
    delays_[guided + i] = delays_[i] + size_;
  }
}

// Returns false if it has reached the turn `end`.
bool Pod::swim_block(Evaluator& evaluator, std::uint64_t end) {
  if (guided_ == 0 || pass_start_ + delays_[next_] >= end) {
    turn_ = end;
    return false;
  }
  simd::Lineup lineup{&queue_[next_], &delays_[next_], pass_start_, evaluator.window(), guided_};
  while (lineup.turn(lineup.count - 1) >= end) --lineup.count;

  const std::uint64_t used = evaluator.used();
  stroke_->propose(lineup, trials_);
  evaluator.peek(trials_, trial_values_.data());
  const simd::Outcome outcome = stroke_->judge(lineup, {trials_, trial_values_.data()}, lowest_);
  settle(lineup, outcome, used);
  evaluator.count(outcome.count);
  return true;
}

void Pod::settle(const simd::Lineup& lineup, simd::Outcome outcome, std::uint64_t used) {
  for (simd::LaneSet movers = outcome.movers; movers != 0; movers &= movers - 1) {
    const std::size_t lane = std::countr_zero(movers);
    const std::size_t whale = lineup.whales[lane];
    values_[whale] = trial_values_[lane];
    found_at_[whale] = used + lane + 1;
    last_moved_[whale] = lineup.turn(lane);
  }
  const std::size_t last = outcome.count - 1;
  turn_ = lineup.turn(last) + 1;
  if (trial_values_[last] <= lowest_) return line_up();
  for (next_ += outcome.count; next_ >= guided_; next_ -= guided_) pass_start_ += size_;
}

}  // namespace whalefarm
