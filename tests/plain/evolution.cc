#include "plain/world.h"

namespace whalefarm::plain {
namespace {

using Indices = std::vector<std::size_t>;

class Evolution {
 public:
  explicit Evolution(World& world)
      : members(world.populate()),
        everyone(world.size),
        world_(world),
        weight_(world.options.number("weight")),
        crossover_(world.options.number("crossover")),
        trial_(members[0]) {
    std::iota(everyone.begin(), everyone.end(), 0);
  }

  // Member i makes a trial from `pool`, which replaces the nearest of `rivals` if it is better.
  void take_turn(std::size_t i, const Indices& pool, const Indices& rivals) {
    const Random random = world_.random(world_.used());
    const std::size_t dimension = world_.dimension;
    left_ = pool;
    std::erase(left_, i);
    const Point& a = take_donor(random, dimension);
    const Point& b = take_donor(random, dimension + 1);
    const Point& c = take_donor(random, dimension + 2);
    const std::size_t forced = random.below(dimension + 3, dimension);
    for (std::size_t d = 0; d < dimension; ++d) {
      const bool crosses = d == forced || random.uniform(d) < crossover_;
      trial_.x[d] =
          crosses ? world_.bounds.clip(d, a[d] + weight_ * (b[d] - c[d])) : members[i].x[d];
    }
    world_.evaluate(trial_);

    std::size_t nearest = i;
    double least = kWorstValue;
    for (const std::size_t j : rivals) {
      const double squared = world_.squared_distance(trial_.x, members[j].x);
      if (squared < least || (squared == least && j < nearest)) {
        least = squared;
        nearest = j;
      }
    }
    if (trial_.value < members[nearest].value) members[nearest] = trial_;
  }

  Members members;
  Indices everyone;

 private:
  const Point& take_donor(const Random& random, std::uint64_t address) {
    const auto place = left_.begin() + std::ptrdiff_t(random.below(address, left_.size()));
    const std::size_t donor = *place;
    left_.erase(place);
    return members[donor].x;
  }

  World& world_;
  double weight_;
  double crossover_;
  Solution trial_;
  Indices left_;
};

void speciate(World& world, const Members& members, std::size_t size, std::vector<Indices>& species,
              Indices& species_of) {
  const std::size_t none = world.size;
  const auto free = [&](std::size_t i) { return species_of[i] == none; };
  species_of.assign(world.size, none);
  for (std::size_t left = world.size, s = 0; left > 0; left -= species[s++].size()) {
    std::size_t seed = none;
    for (std::size_t i = 0; i < world.size; ++i) {
      if (free(i) && (seed == none || members[i].value < members[seed].value)) seed = i;
    }
    const Indices& rest = world.nearest(members, seed, (left < size + 4 ? left : size) - 1, free);
    species[s].assign(1, seed);
    species[s].insert(species[s].end(), rest.begin(), rest.end());
    for (const std::size_t i : species[s]) species_of[i] = s;
  }
}

}  // namespace

Members cde(World& world) {
  Evolution evolution(world);
  for (std::size_t i = 0; world.running(); i = (i + 1) % world.size) {
    evolution.take_turn(i, evolution.everyone, evolution.everyone);
  }
  return evolution.members;
}

Members ncde(World& world) {
  const std::size_t size =
      world.share_of_population(world.options.number("neighbourhood"), 3, world.size - 1);
  Evolution evolution(world);
  for (std::size_t i = 0; world.running(); i = i + 1 == world.size ? 0 : i + 1) {
    evolution.take_turn(i, world.nearest(evolution.members, i, size), evolution.everyone);
  }
  return evolution.members;
}

Members nsde(World& world) {
  const std::size_t size =
      world.share_of_population(world.options.number("neighbourhood"), 4, world.size);
  Evolution evolution(world);
  std::vector<Indices> species(world.size);
  Indices species_of;
  while (world.running()) {
    speciate(world, evolution.members, size, species, species_of);
    for (std::size_t i = 0; i < world.size && world.running(); ++i) {
      evolution.take_turn(i, species[species_of[i]], species[species_of[i]]);
    }
  }
  return evolution.members;
}

}  // namespace whalefarm::plain
