#include "plain/world.h"
#include "whalefarm/simd/moves.h"

namespace whalefarm::plain {
namespace {

class Whales {
 public:
  explicit Whales(World& world)
      : all(world.populate()),
        trial(all[0]),
        world_(world),
        intensity_(world.options.number("intensity")),
        attenuation_(world.options.number("attenuation")) {}

  // Evaluates a trial for whale i, unless it has no guide.
  bool try_move(std::size_t i, std::uint64_t turn) {
    const Solution& whale = all[i];
    const Solution* guide = nullptr;
    double least = kWorstValue;
    for (const Solution& other : all) {
      if (other.value >= whale.value) continue;
      const double squared = world_.squared_distance(whale.x, other.x);
      if (squared < least) {
        least = squared;
        guide = &other;
      }
    }
    if (guide == nullptr) return false;

    double reach = intensity_;
    if (attenuation_ != 0) {
      const double exponent = -attenuation_ * std::sqrt(least);
      reach *= world_.as_product ? simd::exp_of(exponent) : std::exp(exponent);
    }
    const Random random = world_.random(turn);
    for (std::size_t d = 0; d < world_.dimension; ++d) {
      const double step = reach * random.uniform(d) * (guide->x[d] - whale.x[d]);
      trial.x[d] = world_.bounds.clip(d, whale.x[d] + step);
    }
    world_.evaluate(trial);
    return true;
  }

  Members all;
  Solution trial;

 private:
  World& world_;
  double intensity_;
  double attenuation_;
};

class Judge {
 public:
  explicit Judge(const World& world)
      : world_(world),
        threshold_(world.options.number("fitness_threshold")),
        merge_(world.options.number("merge_fraction") * world.bounds.diagonal()) {}

  void judge(const Solution& whale) {
    if (whale.value < best_) {
      if (best_ - whale.value > threshold_) optima_.clear();
      best_ = whale.value;
    }
    if (whale.value == kWorstValue || whale.value - best_ > threshold_) return;
    const auto twin = std::ranges::find_if(optima_, [&](const Solution& stored) {
      return world_.squared_distance(stored.x, whale.x) < merge_ * merge_;
    });
    if (twin == optima_.end()) {
      optima_.push_back(whale);
    } else if (whale.value < twin->value) {
      *twin = whale;
    }
  }

  Members verdict() {
    std::erase_if(optima_,
                  [&](const Solution& stored) { return stored.value - best_ > threshold_; });
    return optima_;
  }

 private:
  const World& world_;
  double threshold_;
  double merge_;
  double best_ = kWorstValue;
  Members optima_;
};

}  // namespace

Members wsa_ic(World& world) {
  const std::size_t stability = world.options.count("stability_factor") * world.dimension;
  Whales whales(world);
  Judge judge(world);
  std::vector<std::size_t> counters(world.size);
  for (std::uint64_t turn = world.size; world.running();) {
    for (std::size_t i = 0; i < world.size && world.running(); ++i, ++turn) {
      if (whales.try_move(i, turn) && whales.trial.value < whales.all[i].value) {
        whales.all[i] = whales.trial;
        counters[i] = 0;
      } else if (counters[i] < stability) {
        ++counters[i];
      } else if (world.running()) {
        judge.judge(whales.all[i]);
        whales.all[i] = world.draw(world.random(turn), world.dimension);
        counters[i] = 0;
      }
    }
  }
  for (const Solution& whale : whales.all) judge.judge(whale);
  return judge.verdict();
}

Members wsa(World& world) {
  Whales whales(world);
  bool moved = true;
  for (std::uint64_t turn = world.size; moved;) {
    moved = false;
    for (std::size_t i = 0; i < world.size && world.running(); ++i, ++turn) {
      if (!whales.try_move(i, turn)) continue;
      whales.all[i] = whales.trial;
      moved = true;
    }
  }
  return whales.all;
}

}  // namespace whalefarm::plain
