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
  static void swim(State& state, std::uint64_t turns) { Voyage(state).take(turns); }

 private:
  static constexpr std::size_t kPerWhale = (D + 1) * kLanes;
  static constexpr std::size_t kVectors = kLanes / kWidth;

  explicit Voyage(State& state)
      : state_(state),
        numbers_(state.numbers.data()),
        starts_(state.starts.data()),
        size_(state.stamps.size()) {
    for (std::size_t lane = 0; lane < state.evaluators.size(); ++lane) {
      used_[lane] = state.evaluators[lane]->used();
    }
  }

  HWY_INLINE void take(std::uint64_t turns) {
    std::size_t whale = state_.next_whale;
    begin_search(whale);
    search(whale, 0, size_, whale);
    for (; turns > 0; --turns) {
      const std::size_t next = whale + 1 == size_ ? 0 : whale + 1;
      const simd::LaneSet swimming = propose(whale);
      begin_search(next);
      search(next, 0, size_ / 2, whale);
      Evaluator::evaluate_one_each(state_.evaluators, swimming, state_.trials, values_.data());
      search(next, size_ / 2, size_, whale);
      settle(whale, next);
      whale = next;
    }
    state_.next_whale = whale;
  }

  HWY_INLINE Whales<D> whales_at(std::size_t whale, std::size_t lane) const {
    Whales<D> whales;
    for (std::size_t d = 0; d <= D; ++d) {
      whales[d] = load(numbers_ + whale * kPerWhale + d * kLanes + lane);
    }
    return whales;
  }

  HWY_INLINE MemberVector name_of(std::size_t whale) const { return splat_member(starts_[whale]); }

  HWY_INLINE void begin_search(std::size_t whale) {
    for (Nearest& guide : guides_) guide = {name_of(whale), splat(kFar)};
  }

  // For the guide of `whale`, among those from `first` to `end` but for the one that is `moving`.
  HWY_INLINE void search(std::size_t whale, std::size_t first, std::size_t end,
                         std::size_t moving) {
    for (std::size_t v = 0; v < kVectors; ++v) {
      const Whales<D> own = whales_at(whale, v * kWidth);
      double* const hidden = numbers_ + moving * kPerWhale + D * kLanes + v * kWidth;
      const Vector value = load(hidden);
      store(splat(kFar), hidden);
      Nearest guide = guides_[v];
#pragma GCC unroll 2
      for (std::size_t other = first; other < end; ++other) {
        guide.consider(own, whales_at(other, v * kWidth), name_of(other));
      }
      guides_[v] = guide;
      store(value, hidden);
    }
  }

  HWY_INLINE simd::LaneSet propose(std::size_t whale) {
    simd::LaneSet swimming = 0;
    for (std::size_t v = 0, lane = 0; v < kVectors; ++v, lane += kWidth) {
      const Whales<D> own = whales_at(whale, lane);
      const WordVector turn = LoadU(Words(), &state_.turns[lane]);
      const Mask early = RebindMask(
          Doubles(),
          BitCast(Members(), turn - LoadU(Words(), &state_.first_turns[lane])) < splat_member(0));
      swims_[v] = AndNot(early, own.value() > load(&state_.lowest[lane]));
      swimming |= lane_bits(swims_[v]) << lane;
      Member names[kWidth];
      store(guides_[v].member + indices_from(lane), names);
      Whales<D> guides;
      for (std::size_t d = 0; d < D; ++d) guides[d] = gather(numbers_ + d * kLanes, names);
      const TurnRandom random(LoadU(Words(), &state_.origins[lane]) + turn);
      own.approach(guides, guides_[v].squared, random, state_.rule, state_.trials.row(0) + lane);
    }
    return swimming;
  }

  // Moves the whale where its trial is better, and only then offers it as the next one's guide.
  HWY_INLINE void settle(std::size_t whale, std::size_t next) {
    simd::Convoy::Stamp& stamp = state_.stamps[whale];
    const double* const trials = state_.trials.row(0);
    for (std::size_t v = 0, lane = 0; v < kVectors; ++v, lane += kWidth) {
      Whales<D> own = whales_at(whale, lane);
      const Mask moves = And(swims_[v], load(&values_[lane]) < own.value());
      for (std::size_t d = 0; d <= D; ++d) {
        own[d] =
            IfThenElse(moves, load(d < D ? trials + d * kLanes + lane : &values_[lane]), own[d]);
        store(own[d], numbers_ + whale * kPerWhale + d * kLanes + lane);
      }
      store(Min(own.value(), load(&state_.lowest[lane])), &state_.lowest[lane]);
      guides_[v].consider_late(whales_at(next, lane), own, name_of(whale));

      const WordVector turn = LoadU(Words(), &state_.turns[lane]);
      const WordVector used = LoadU(Words(), &used_[lane]) +
                              IfThenElseZero(RebindMask(Words(), swims_[v]), splat_word(1));
      store_where(moves, turn, &stamp.turn[lane]);
      store_where(moves, used, &stamp.found_at[lane]);
      StoreU(turn + splat_word(1), Words(), &state_.turns[lane]);
      StoreU(used, Words(), &used_[lane]);
    }
  }

  static HWY_INLINE void store_where(Mask mask, WordVector words, std::uint64_t* to) {
    StoreU(IfThenElse(RebindMask(Words(), mask), words, LoadU(Words(), to)), Words(), to);
  }

  Nearest guides_[kVectors];
  Lanes<std::uint64_t> used_{};
  Lanes<double> values_{};
  Mask swims_[kVectors];
  State& state_;
  double* numbers_;
  const Member* starts_;
  std::size_t size_;
};

using Swim = void (*)(State&, std::uint64_t);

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
  state_.numbers.resize(at(0, whales, 0));
  state_.stamps.resize(whales);
  for (std::size_t i = 0; i < whales; ++i)
    state_.starts.push_back(static_cast<Member>(at(0, i, 0)));
  state_.trials = Points(dimension_, kLanes);
}

void simd::Convoy::add_pod(std::uint64_t seed, std::uint64_t turn, Evaluator& evaluator) {
  const std::size_t lane = state_.evaluators.size();
  state_.evaluators.push_back(&evaluator);
  state_.origins[lane] = Random::origin(seed);
  state_.first_turns[lane] = turn;
  state_.turns[lane] = turn - turn % state_.stamps.size();
}

void simd::Convoy::place(std::size_t lane, std::size_t i, const Solution& whale,
                         std::uint64_t last_moved) {
  for (std::size_t d = 0; d < dimension_; ++d) state_.numbers[at(lane, i, d)] = whale.x[d];
  state_.numbers[at(lane, i, dimension_)] = whale.value;
  state_.stamps[i].turn[lane] = last_moved;
  state_.stamps[i].found_at[lane] = whale.found_at;
  double lowest = whale.value;
  for (std::size_t other = 0; other < state_.stamps.size(); ++other) {
    lowest = std::min(lowest, state_.numbers[at(lane, other, dimension_)]);
  }
  state_.lowest[lane] = lowest;
}

Solution simd::Convoy::whale(std::size_t lane, std::size_t i) const {
  Point x(dimension_);
  for (std::size_t d = 0; d < dimension_; ++d) x[d] = state_.numbers[at(lane, i, d)];
  return {std::move(x), state_.numbers[at(lane, i, dimension_)], state_.stamps[i].found_at[lane]};
}

void simd::Convoy::swim(std::uint64_t turns) {
  HWY_DYNAMIC_DISPATCH(choose_voyage)(dimension_)(state_, turns);
}

}  // namespace whalefarm
#endif
