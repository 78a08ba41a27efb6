#include "whalefarm/simd/moves.h"

#include "whalefarm/simd/config.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "whalefarm/simd/moves.cc"
#include <hwy/foreach_target.h>

#include "whalefarm/simd/swim/swim-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whalefarm::HWY_NAMESPACE {
namespace {

using simd::Turns;

// Copies, which the compiler can keep in registers though the loop stores vectors.
template <class T>
struct Rows {
  template <class Source>
  explicit Rows(Source& points, std::size_t first = 0)
      : start(points.row(0) + first), stride(points.stride()) {}
  T* operator[](std::size_t d) const { return start + d * stride; }

  T* start;
  std::size_t stride;
};
using In = Rows<const double>;
using Out = Rows<double>;

// Gathers the same members from row after row.
class Gatherer {
 public:
  HWY_INLINE Gatherer(const simd::Lanes<simd::Member>& members, std::size_t lane) {
    for (std::size_t i = 0; i < kWidth; ++i) members_[i] = members[lane + i];
    alike_ = std::ranges::all_of(members_,
                                 [this](simd::Member member) { return member == members_[0]; });
  }

  HWY_INLINE Vector from(const double* row) const {
    return alike_ ? splat(row[members_[0]]) : gather(row, members_.data());
  }

 private:
  std::array<simd::Member, kWidth> members_{};
  bool alike_;
};

void gather_members(const Turns& turns, simd::Keyed population, Points& points, double* keys) {
  const In from(population.points);
  for (std::size_t lane = 0; lane < turns.count; lane += kWidth) {
    const Gatherer own(turns.member, lane);
    const Out to(points, lane);
    for (std::size_t d = 0, size = points.dimension(); d < size; ++d) {
      store(own.from(from[d]), to[d]);
    }
    store(own.from(population.keys), keys + lane);
  }
}

void approach(const Turns& turns, const Points& whales, const Points& population,
              const simd::Choice& guide, double intensity, double attenuation, const Bounds& bounds,
              Points& trial) {
  const In members(population);
  const double* lower = bounds.lower.data();
  const double* upper = bounds.upper.data();
  for (std::size_t lane = 0; lane < turns.count; lane += kWidth) {
    const TurnRandom random(turns, lane);
    const Vector reach = reach_at(intensity, attenuation, load(&guide.cost[lane]));
    const Gatherer guides(guide.member, lane);
    const In own(whales, lane);
    const Out out(trial, lane);
    for (std::size_t d = 0, size = trial.dimension(); d < size; ++d) {
      const Vector x = load(own[d]);
      const Vector step = reach * random.uniform(d) * (guides.from(members[d]) - x);
      store(clip(x + step, lower[d], upper[d]), out[d]);
    }
  }
}

double exp_of(double x) { return GetLane(exp(splat(x))); }

void cross(const Turns& turns, const Points& population, const simd::Donors& donors, double weight,
           double crossover, const Bounds& bounds, Points& trial) {
  const In members(population);
  for (std::size_t lane = 0; lane < turns.count; lane += kWidth) {
    const TurnRandom random(turns, lane);
    const MemberVector forced = load(&donors.forced[lane]);
    const Out out(trial, lane);
    for (std::size_t d = 0, size = trial.dimension(); d < size; ++d) {
      const double* row = members[d];
      const Vector difference = gather(row, &donors.plus[lane]) - gather(row, &donors.minus[lane]);
      const Vector mutant = gather(row, &donors.base[lane]) + splat(weight) * difference;
      const Mask crosses = Or(random.uniform(d) < splat(crossover),
                              same(forced, splat_member(static_cast<simd::Member>(d))));
      store(IfThenElse(crosses, clip(mutant, bounds.lower[d], bounds.upper[d]),
                       gather(row, &turns.member[lane])),
            out[d]);
    }
  }
}

HWY_INLINE Vector reenter(Vector x, double lower, double upper, const TurnRandom& random,
                          std::uint64_t address) {
  const Mask below = x < splat(lower);
  const Mask above = x > splat(upper);
  if (AllFalse(Doubles(), Or(below, above))) return x;
  const Vector depth = random.uniform(address) * splat((upper - lower) / 4);
  return IfThenElse(below, splat(lower) + depth, IfThenElse(above, splat(upper) - depth, x));
}

void fly(const Turns& turns, const simd::Motion& swarm, const Points& attractors,
         std::span<const simd::Pull> pulls, simd::Flight flight, const Bounds& bounds,
         simd::Motion& next) {
  const In members(attractors);
  const std::size_t size = bounds.dimension();
  const std::size_t n = pulls.size();
  for (std::size_t lane = 0; lane < turns.count; lane += kWidth) {
    const TurnRandom random(turns, lane);
    const In positions(swarm.positions, turns.member[0] + lane);
    const In velocities(swarm.velocities, turns.member[0] + lane);
    const Out next_positions(next.positions, lane);
    const Out next_velocities(next.velocities, lane);
    for (std::size_t d = 0; d < size; ++d) {
      const double lower = bounds.lower[d];
      const double upper = bounds.upper[d];
      const Vector x = load(positions[d]);
      Vector v = load(velocities[d]) *
                 (flight.random_inertia ? random.uniform(n * size + d) : splat(flight.inertia));
      for (std::size_t j = 0; j < n; ++j) {
        v += load(&pulls[j].weight[lane]) * random.uniform(n * d + j) *
             (gather(members[d], &pulls[j].toward[lane]) - x);
      }
      v *= splat(flight.constriction);
      v = IfThenZeroElse(Abs(v) < splat(simd::kLeastSpeed), v);
      if (flight.reenter) v = clip(v, (lower - upper) / 2, (upper - lower) / 2);
      store(v, next_velocities[d]);
      store(flight.reenter ? reenter(x + v, lower, upper, random, n * size + d)
                           : clip(x + v, lower, upper),
            next_positions[d]);
    }
  }
}

void store_lanes(const Points& block, std::size_t count, std::size_t first, Points& points) {
  for (std::size_t lane = 0; lane < count; lane += kWidth) {
    const Mask used = FirstN(Doubles(), count - lane);
    const In from(block, lane);
    const Out to(points, first + lane);
    for (std::size_t d = 0, size = block.dimension(); d < size; ++d) {
      BlendedStore(load(from[d]), used, Doubles(), to[d]);
    }
  }
}

simd::LaneSet weigh_by_gravity(const Turns& turns, const double* values, double gravity,
                               std::span<const simd::Choice> nearest, std::span<simd::Pull> pulls) {
  simd::LaneSet leaders = 0;
  for (std::size_t lane = 0; lane < turns.count; lane += kWidth) {
    const Vector own = gather(values, &turns.member[lane]);
    Vector best = own;
    Vector worst = own;
    for (std::size_t j = 0; j < pulls.size(); ++j) {
      const Vector value = gather(values, &nearest[j].member[lane]);
      store(value, &pulls[j].weight[lane]);
      best = Min(best, value);
      worst = Max(worst, value);
    }
    leaders |= lane_bits(own == best) << lane;
    constexpr double kLimit = simd::kHeaviestValue;
    worst = clip(worst, -kLimit, kLimit);
    const Vector range = worst - clip(best, -kLimit, kLimit);
    for (std::size_t j = 0; j < pulls.size(); ++j) {
      simd::Pull& pull = pulls[j];
      const Vector value = clip(load(&pull.weight[lane]), -kLimit, kLimit);
      const Vector mass = IfThenElse(range == splat(0), splat(1), (worst - value) / range);
      const Vector distance = Sqrt(load(&nearest[j].cost[lane]));
      store(load(&nearest[j].member[lane]), &pull.toward[lane]);
      store(splat(gravity) * mass / (distance + splat(simd::kSoftening)), &pull.weight[lane]);
    }
  }
  return leaders;
}

}  // namespace
}  // namespace whalefarm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whalefarm {

namespace {

Points with_spare_lanes(const Points& points) {
  Points roomy(points.dimension(), points.size() + kLanes);
  roomy.resize(0);
  for (std::size_t i = 0; i < points.size(); ++i) roomy.push_back(points.point(i));
  return roomy;
}

}  // namespace

simd::Motion simd::Motion::at_rest(const Points& positions) {
  Points velocities(positions.dimension());
  const Point still(positions.dimension());
  while (velocities.size() < positions.size()) velocities.push_back(still);
  return {with_spare_lanes(positions), with_spare_lanes(velocities)};
}

void simd::Motion::serialize(Archive& archive) {
  archive(positions, velocities);
  if (archive.loading()) *this = {with_spare_lanes(positions), with_spare_lanes(velocities)};
}

HWY_EXPORT(gather_members);
HWY_EXPORT(approach);
HWY_EXPORT(exp_of);
HWY_EXPORT(cross);
HWY_EXPORT(fly);
HWY_EXPORT(store_lanes);
HWY_EXPORT(weigh_by_gravity);

void simd::gather_members(const Turns& turns, Keyed population, Points& points,
                          Lanes<double>& keys) {
  points.resize(turns.count);
  HWY_DYNAMIC_DISPATCH(gather_members)(turns, population, points, keys.data());
}

void simd::approach(const Turns& turns, const Points& x, const Points& population,
                    const Choice& guide, double intensity, double attenuation, const Bounds& bounds,
                    Points& trial) {
  trial.resize(turns.count);
  HWY_DYNAMIC_DISPATCH(approach)
  (turns, x, population, guide, intensity, attenuation, bounds, trial);
}

double simd::exp_of(double x) { return HWY_DYNAMIC_DISPATCH(exp_of)(x); }

void simd::cross(const Turns& turns, const Points& population, const Donors& donors, double weight,
                 double crossover, const Bounds& bounds, Points& trial) {
  trial.resize(turns.count);
  HWY_DYNAMIC_DISPATCH(cross)(turns, population, donors, weight, crossover, bounds, trial);
}

void simd::fly(const Turns& turns, const Motion& swarm, const Points& attractors,
               std::span<const Pull> pulls, const Flight& flight, const Bounds& bounds,
               Motion& next) {
  next.positions.resize(turns.count);
  next.velocities.resize(turns.count);
  HWY_DYNAMIC_DISPATCH(fly)(turns, swarm, attractors, pulls, flight, bounds, next);
}

void simd::land(const Motion& next, std::size_t count, std::size_t first, Motion& swarm) {
  HWY_DYNAMIC_DISPATCH(store_lanes)(next.positions, count, first, swarm.positions);
  HWY_DYNAMIC_DISPATCH(store_lanes)(next.velocities, count, first, swarm.velocities);
}

simd::LaneSet simd::weigh_by_gravity(const Turns& turns, const double* values, double gravity,
                                     std::span<const Choice> nearest, std::span<Pull> pulls) {
  return HWY_DYNAMIC_DISPATCH(weigh_by_gravity)(turns, values, gravity, nearest, pulls);
}

}  // namespace whalefarm
#endif
