#include "whalefarm/simd/swim/convoy.h"

#include "whalefarm/simd/config.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "whalefarm/simd/swim/convoy.cc"
#include <hwy/foreach_target.h>

#include "whalefarm/simd/swim/narrow-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whalefarm::HWY_NAMESPACE {
namespace {

using simd::Lanes;
using simd::Member;
using State = simd::Convoy::State;

// A turn is a chain of short stages that wait for each other, and one long search. So the search
// for the next whale's guide runs in those waits, over all the whales but the one that is moving.
template <std::size_t D>
class Voyage {
 public:
  static std::uint64_t swim(State& state, std::uint64_t most) { return Voyage(state).take(most); }

 private:
  static constexpr std::size_t kPerWhale = (D + 1) * kLanes;
  static constexpr std::size_t kVectors = kLanes / kWidth;

  // A whale of each pod, and its guide as far as the search has come.
  struct Swimmers {
    Whales<D> whales[kVectors];
    Nearest guides[kVectors];
    Lanes<Member> starts;
    Lanes<std::uint64_t> turns;
  };

  explicit Voyage(State& state)
      : state_(state),
        numbers_(state.numbers.data()),
        starts_(state.starts.data()),
        size_(state.starts.size()) {
    for (std::size_t lane = 0; lane < state.evaluators.size(); ++lane) {
      used_[lane] = state.evaluators[lane]->used();
    }
  }

  HWY_INLINE std::uint64_t take(std::uint64_t most) {
    Swimmers both[2];
    Swimmers* now = &both[0];
    Swimmers* next = &both[1];
    now->turns = state_.turns;
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      now->starts[lane] = starts_[state_.turns[lane] % size_];
    }
    fetch(*now);
    search(*now, 0, size_);
    for (std::uint64_t taken = 1;; ++taken) {
      hide(*now);
      follow(*now, *next);
      const simd::LaneSet swimming = propose(*now);
      fetch(*next);
      search(*next, 0, size_ / 2);
      Evaluator::evaluate_one_each(state_.evaluators, swimming, state_.trials, values_.data());
      search(*next, size_ / 2, size_);
      if (!settle(*now, *next) || taken == most) return taken;
      std::swap(now, next);
    }
  }

  HWY_INLINE Whales<D> whales_at(std::size_t whale, std::size_t lane) const {
    Whales<D> whales;
    for (std::size_t d = 0; d <= D; ++d) {
      whales[d] = load(numbers_ + whale * kPerWhale + d * kLanes + lane);
    }
    return whales;
  }

  // The next turns, unless a move changes who has a guide.
  HWY_INLINE void follow(const Swimmers& now, Swimmers& next) const {
    const auto all = static_cast<Member>(size_ * kPerWhale);
    const Member* const hops = state_.hops.data();
#pragma GCC unroll 8
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const Member hop = hops[now.starts[lane] + lane];
      const Member start = now.starts[lane] + hop * Member{kPerWhale};
      next.starts[lane] = start < all ? start : start - all;
      next.turns[lane] = now.turns[lane] + hop;
    }
  }

  HWY_INLINE void fetch(Swimmers& swimmers) const {
    for (std::size_t v = 0, lane = 0; v < kVectors; ++v, lane += kWidth) {
      Member places[kWidth];
      for (std::size_t k = 0; k < kWidth; ++k) places[k] = swimmers.starts[lane + k] + lane + k;
      for (std::size_t d = 0; d <= D; ++d) {
        swimmers.whales[v][d] = gather(numbers_ + d * kLanes, places);
      }
      swimmers.guides[v] = {load(&swimmers.starts[lane]), splat(kFar)};
    }
  }

  // For their guides, among the whales from `first` to `end` that are not hidden.
  HWY_INLINE void search(Swimmers& swimmers, std::size_t first, std::size_t end) const {
    for (std::size_t v = 0, lane = 0; v < kVectors; ++v, lane += kWidth) {
      const Whales<D> own = swimmers.whales[v];
      Nearest guide = swimmers.guides[v];
#pragma GCC unroll 2
      for (std::size_t other = first; other < end; ++other) {
        guide.consider(own, whales_at(other, lane), splat_member(starts_[other]));
      }
      swimmers.guides[v] = guide;
    }
  }

  HWY_INLINE void hide(const Swimmers& swimmers) {
    double* const keys = numbers_ + D * kLanes;
#pragma GCC unroll 8
    for (std::size_t lane = 0; lane < kLanes; ++lane) keys[swimmers.starts[lane] + lane] = kFar;
  }

  HWY_INLINE simd::LaneSet propose(const Swimmers& now) {
    simd::LaneSet swimming = 0;
    for (std::size_t v = 0, lane = 0; v < kVectors; ++v, lane += kWidth) {
      const Whales<D>& own = now.whales[v];
      swims_[v] = own.value() > load(&state_.lowest[lane]);
      swimming |= lane_bits(swims_[v]) << lane;
      Member places[kWidth];
      store(now.guides[v].member + indices_from(lane), places);
      Whales<D> guides;
      for (std::size_t d = 0; d < D; ++d) guides[d] = gather(numbers_ + d * kLanes, places);
      const TurnRandom random(words(state_.origins, lane) + words(now.turns, lane));
      own.approach(guides, now.guides[v].squared, random, state_.rule, state_.trials.row(0) + lane);
    }
    return swimming;
  }

  // Moves each whale whose trial is better, and only then offers it as the next one's guide.
  // Returns whether the next turns stand.
  HWY_INLINE bool settle(const Swimmers& now, Swimmers& next) {
    const double* const trials = state_.trials.row(0);
    const MemberVector spare = splat_member(static_cast<Member>(size_ * kPerWhale));
    Lanes<Member> places;
    simd::LaneSet below_lowest = 0;
    simd::LaneSet at_end = 0;
    for (std::size_t v = 0, lane = 0; v < kVectors; ++v, lane += kWidth) {
      Whales<D> own = now.whales[v];
      const Mask moves = And(swims_[v], load(&values_[lane]) < own.value());
      for (std::size_t d = 0; d <= D; ++d) {
        own[d] =
            IfThenElse(moves, load(d < D ? trials + d * kLanes + lane : &values_[lane]), own[d]);
      }
      store(own.value(), &values_[lane]);
      const MemberVector name = load(&now.starts[lane]);
      next.guides[v].consider_late(next.whales[v], own, name);
      store(pick(moves, name, spare) + indices_from(lane), &places[lane]);

      const WordVector counted = IfThenElseZero(RebindMask(Words(), swims_[v]), splat_word(1));
      StoreU(words(used_, lane) + counted, Words(), &used_[lane]);
      StoreU(words(now.turns, lane) + splat_word(1), Words(), &state_.turns[lane]);
      const Mask goes_on =
          RebindMask(Doubles(), words(next.turns, lane) < words(state_.ends, lane));
      at_end |= lane_bits(Not(goes_on)) << lane;
      below_lowest |= lane_bits(own.value() < load(&state_.lowest[lane])) << lane;
    }
    keep(now, places);
    state_.uncharted |= below_lowest;
    return (below_lowest | at_end) == 0;
  }

  // Which whales move is a toss-up, so the other trials go to a spare whale and nothing branches.
  HWY_INLINE void keep(const Swimmers& now, const Lanes<Member>& places) {
    const double* const trials = state_.trials.row(0);
    double* const numbers = numbers_;
    double* const values = state_.values.data();
    std::uint64_t* const last_moved = state_.last_moved.data();
    std::uint64_t* const found_at = state_.found_at.data();
#pragma GCC unroll 8
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const Member place = places[lane];
      for (std::size_t d = 0; d < D; ++d) numbers[place + d * kLanes] = trials[d * kLanes + lane];
      values[place] = values_[lane];
      last_moved[place] = now.turns[lane];
      found_at[place] = used_[lane];
      numbers[now.starts[lane] + D * kLanes + lane] = values_[lane];  // It is hidden no more.
    }
  }

  static HWY_INLINE WordVector words(const Lanes<std::uint64_t>& all, std::size_t lane) {
    return LoadU(Words(), &all[lane]);
  }

  Lanes<std::uint64_t> used_{};
  Lanes<double> values_{};
  Mask swims_[kVectors];
  State& state_;
  double* numbers_;
  const Member* starts_;
  std::size_t size_;
};

using Swim = std::uint64_t (*)(State&, std::uint64_t);

Swim choose_voyage(std::size_t dimension) {
  return in_dimension<Swim>(dimension, []<std::size_t D>() { return &Voyage<D>::swim; });
}

}  // namespace
}  // namespace whalefarm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whalefarm {

HWY_EXPORT(choose_voyage);

bool simd::Convoy::suits(const SwimRule& rule, std::size_t whales) {
  // Every turn reads all the pods, so they must fit in the first cache.
  constexpr std::size_t kMostBytes = 32 << 10;
  const std::size_t dimension = rule.bounds.dimension();
  return !rule.always_accept && whales * (dimension + 1) * kLanes * sizeof(double) <= kMostBytes &&
         HWY_DYNAMIC_DISPATCH(choose_voyage)(dimension) != nullptr;
}

simd::Convoy::Convoy(SwimRule rule, std::size_t whales) : dimension_(rule.bounds.dimension()) {
  state_.rule = std::move(rule);
  const std::size_t places = at(0, whales + 1, 0);
  state_.numbers.resize(places);
  state_.values.resize(places);
  state_.last_moved.resize(places);
  state_.found_at.resize(places);
  state_.hops.assign(places, 1);
  for (std::size_t i = 0; i < whales; ++i)
    state_.starts.push_back(static_cast<Member>(at(0, i, 0)));
  state_.ends.fill(std::numeric_limits<std::uint64_t>::max());
  state_.trials = Points(dimension_, kLanes);
}

void simd::Convoy::add_pod(std::uint64_t seed, std::uint64_t turn, Evaluator& evaluator) {
  const std::size_t lane = state_.evaluators.size();
  state_.evaluators.push_back(&evaluator);
  state_.origins[lane] = Random::origin(seed);
  state_.turns[lane] = turn;
}

void simd::Convoy::place(std::size_t lane, std::size_t i, const Solution& whale,
                         std::uint64_t last_moved) {
  for (std::size_t d = 0; d < dimension_; ++d) state_.numbers[at(lane, i, d)] = whale.x[d];
  state_.numbers[at(lane, i, dimension_)] = whale.value;
  state_.values[at(lane, i, 0)] = whale.value;
  state_.last_moved[at(lane, i, 0)] = last_moved;
  state_.found_at[at(lane, i, 0)] = whale.found_at;
  state_.uncharted |= 1U << lane;
}

Solution simd::Convoy::whale(std::size_t lane, std::size_t i) const {
  Point x(dimension_);
  for (std::size_t d = 0; d < dimension_; ++d) x[d] = state_.numbers[at(lane, i, d)];
  return {std::move(x), value(lane, i), state_.found_at[at(lane, i, 0)]};
}

bool simd::Convoy::aim(std::size_t lane, std::uint64_t end) {
  if ((state_.uncharted >> lane & 1) != 0) chart(lane);
  std::uint64_t& turn = state_.turns[lane];
  const std::size_t whale = turn % state_.starts.size();
  if (turn < end && value(lane, whale) <= state_.lowest[lane]) {
    turn += std::min<std::uint64_t>(state_.hops[at(lane, whale, 0)], end - turn);
  }
  state_.ends[lane] = end;
  return turn < end;
}

// A hop is shorter than a pass, so that the next whale is never the one that is moving.
void simd::Convoy::chart(std::size_t lane) {
  const std::size_t size = state_.starts.size();
  double lowest = kWorstValue;
  for (std::size_t i = 0; i < size; ++i) lowest = std::min(lowest, value(lane, i));
  std::size_t guided = size;  // The next such whale, counted on into the next pass.
  while (guided < 2 * size && value(lane, guided - size) <= lowest) ++guided;
  for (std::size_t i = size; i-- > 0;) {
    state_.hops[at(lane, i, 0)] = static_cast<Member>(std::min(guided - i, size - 1));
    guided = value(lane, i) > lowest ? i : guided;
  }
  state_.lowest[lane] = lowest;
  state_.uncharted &= ~(1U << lane);
}

std::uint64_t simd::Convoy::swim(std::uint64_t most) {
  return HWY_DYNAMIC_DISPATCH(choose_voyage)(dimension_)(state_, most);
}

}  // namespace whalefarm
#endif
