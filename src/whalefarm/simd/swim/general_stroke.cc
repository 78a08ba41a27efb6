// For any pod: one turn to a lane, and each stage of the block in a kernel of its own.
#include <algorithm>
#include <optional>

#include "whalefarm/simd/moves.h"
#include "whalefarm/simd/neighbours.h"
#include "whalefarm/simd/swim/ranking.h"
#include "whalefarm/simd/swim/stroke.h"

namespace whalefarm::simd {
namespace {

class GeneralStroke final : public Stroke {
 public:
  GeneralStroke(const SwimRule& rule, std::size_t size)
      : turns_{.seed = rule.seed},
        rule_(rule),
        whales_(rule.bounds.dimension(), size),
        whale_values_(size),
        positions_(rule.bounds.dimension(), kLanes) {
    // In a smaller pod, the shorter search does not repay the upkeep.
    constexpr std::size_t kLeastForRanking = 256;
    if (size >= kLeastForRanking) ranking_.emplace(rule.bounds.dimension(), size);
  }

  std::unique_ptr<Stroke> clone() const override { return std::make_unique<GeneralStroke>(*this); }
  Point position(std::size_t whale) const override { return whales_.point(whale); }
  void place(std::size_t whale, const Point& x, double value) override {
    whales_.set(whale, x);
    set_value(whale, value);
  }

  void propose(const Lineup& lineup, Points& trials) override {
    const Keyed whales{whales_, whale_values_.data()};
    std::copy_n(lineup.whales, kLanes, turns_.member.begin());
    for (std::size_t i = 0; i < kLanes; ++i) turns_.number[i] = lineup.turn(i);
    turns_.count = lineup.count;
    gather_members(turns_, whales, positions_, values_);
    // Once most whales have met at one optimum, a block holds the same few again and again.
    if (const std::size_t distinct = std::min(lineup.period, lineup.count); distinct <= kFew) {
      choose_lower_for_few(turns_, distinct, swimmers(), whales, guides_);
    } else if (ranking_) {
      ranking_->choose(turns_, swimmers(), guides_);
    } else {
      choose(Rule::kNearestLower, turns_, swimmers(), whales, guides_);
    }
    approach(turns_, positions_, whales.points, guides_, rule_.intensity, rule_.attenuation,
             rule_.bounds, trials);
  }

  Outcome judge(const Lineup& /*lineup*/, Keyed trials, double lowest) override {
    LaneSet movers = rule_.always_accept ? first_lanes(kLanes) : 0;
    LaneSet at_lowest = 0;
    for (std::size_t i = 0; i < kLanes; ++i) {
      movers |= (trials.keys[i] < values_[i] ? 1U : 0U) << i;
      at_lowest |= (trials.keys[i] <= lowest ? 1U : 0U) << i;
    }
    const Changes moves{movers, turns_.member, trials};
    const Outcome outcome = Outcome::of(
        unaffected(Rule::kNearestLower, turns_, swimmers(), guides_, moves), movers, at_lowest);
    for (movers = outcome.movers; movers != 0; movers &= movers - 1) {
      const std::size_t lane = std::countr_zero(movers);
      const std::size_t whale = turns_.member[lane];
      for (std::size_t d = 0; d < whales_.dimension(); ++d)
        whales_(whale, d) = trials.points(lane, d);
      set_value(whale, trials.keys[lane]);
    }
    return outcome;
  }

 private:
  Keyed swimmers() const { return {positions_, values_.data()}; }

  // Of a whale whose position has just been set.
  void set_value(std::size_t whale, double value) {
    whale_values_[whale] = value;
    if (ranking_) ranking_->update({whales_, whale_values_.data()}, whale);
  }

  Turns turns_;
  Choice guides_{};
  Lanes<double> values_{};
  SwimRule rule_;
  Points whales_;
  std::vector<double> whale_values_;
  Points positions_;
  std::optional<Ranking> ranking_;
};

}  // namespace

std::unique_ptr<Stroke> make_general_stroke(const SwimRule& rule, std::size_t whales) {
  return std::make_unique<GeneralStroke>(rule, whales);
}

}  // namespace whalefarm::simd
