#include "whalefarm/solver/inspection.h"

#include <algorithm>

#include "whalefarm/algorithms/local/demands.h"

namespace whalefarm::solver {
namespace {

// A change of a coordinate by this share means nothing: it is some hundred roundings.
constexpr double kMeaningless = 1e-13;
constexpr double kFar = 1e-2;  // As a share of the scale.

// The objective, then the outputs from `first` on.
Point readings(const Response& response, std::size_t first) {
  Point all = {response.objective};
  if (first < response.outputs.size()) {
    all.insert(all.end(), response.outputs.begin() + static_cast<std::ptrdiff_t>(first),
               response.outputs.end());
  }
  return all;
}

class Inspector {
 public:
  Inspector(Ground& ground, const Candidate& candidate)
      : ground_(ground),
        x_(candidate.x),
        scale_(scale_at(ground.space(), candidate)),
        first_(local::first_demand(ground.shape)),
        here_(ground.respond_at(x_)),
        level_(readings(here_, first_)),
        wobbles_(level_.size()) {}

  void judge(Candidate& candidate) {
    if (here_.failed()) {
      candidate.verdict = Candidate::Verdict::kUnsound;
      return;
    }
    Point depths(level_.size(), kWorstValue);
    if (ground_.has_continuous()) {
      measure_wobbles();
      depths = look_far();
    }
    add_rounding_of_whole_numbers();
    Point allowances(level_.size() - 1);
    for (std::size_t i = 1; i < level_.size(); ++i) allowances[i - 1] = allowance(i, depths[i]);
    const bool sound = !exceeds(ground_.shape, here_, allowances);
    candidate.verdict = !sound             ? Candidate::Verdict::kUnsound
                        : vanishes(depths) ? Candidate::Verdict::kVanishing
                                           : Candidate::Verdict::kSound;
    candidate.value = here_.objective;
    candidate.rise = std::isfinite(rise_) ? rise_ : 0;
    candidate.wobble = 30 * wobbles_[0];
    candidate.allowances = std::move(allowances);
  }

 private:
  bool is_equation(std::size_t i) const {
    return first_ == 0 && i > 0 && i <= ground_.shape.residuals;
  }

  // At two pairs of opposite points. Those that fail are left empty.
  std::vector<Point> read_around(const Point& lengths) {
    std::vector<Point> points;
    for (int pair = 0; pair < 2; ++pair) {
      const Point step = ground_.random_step(lengths);
      for (const double sign : {1, -1}) points.push_back(ground_.deflected(x_, step, sign));
    }
    std::vector<Point> around;
    for (const Response& response : ground_.respond(points)) {
      around.push_back(response.failed() ? Point() : readings(response, first_));
    }
    return around;
  }

  // The least change that each reading shows over tiny steps. The steps grow until it shows one,
  // which for a value that was rounded is its last digit.
  void measure_wobbles() {
    const Point extent = ground_.space().extent_at(x_);
    for (const double share : {0.0, 1e-10, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4}) {
      Point lengths(x_.size());
      for (std::size_t d = 0; d < x_.size(); ++d) {
        lengths[d] =
            std::max({kMeaningless * std::abs(x_[d]), 1e-17 * extent[d], share * scale_[d]});
      }
      const std::vector<Point> around = read_around(lengths);
      for (std::size_t i = 0; i < level_.size(); ++i) {
        if (wobbles_[i] > 0) continue;
        for (const Point& reading : around) {
          const double change = reading.empty() ? 0 : std::abs(reading[i] - level_[i]);
          if (change > 0 && (wobbles_[i] == 0 || change < wobbles_[i])) wobbles_[i] = change;
        }
      }
      if (std::count(wobbles_.begin(), wobbles_.end(), 0) == 0) return;
    }
  }

  // Returns how far from 0 each reading gets on both sides. A wobble that is not small beside the
  // changes out there was a jump, and is forgotten.
  Point look_far() {
    Point lengths = scale_;
    for (double& length : lengths) length *= kFar;
    const std::vector<Point> around = read_around(lengths);
    Point depths(level_.size());
    for (std::size_t i = 0; i < level_.size(); ++i) {
      double widest = 0;
      for (std::size_t pair = 0; pair < around.size(); pair += 2) {
        double least = kWorstValue;
        for (const Point& reading : {around[pair], around[pair + 1]}) {
          if (reading.empty()) continue;
          least = std::min(least, std::abs(reading[i]));
          widest = std::max(widest, std::abs(reading[i] - level_[i]));
          if (i == 0) rise_ = std::min(rise_, std::abs(reading[i] - level_[i]));
        }
        if (least < kWorstValue) depths[i] = std::max(depths[i], least);
      }
      if (wobbles_[i] > 0.01 * widest && wobbles_[i] > 1e-12 * std::abs(level_[i])) wobbles_[i] = 0;
    }
    return depths;
  }

  // A sum such as 0.1 m + 0.2 n is rounded too, by a share of what one step changes.
  void add_rounding_of_whole_numbers() {
    Point step = ground_.shape.grain;
    if (std::ranges::max(step) == 0) return;
    double size = 1;
    for (std::size_t d = 0; d < step.size(); ++d) size += step[d] * std::abs(x_[d]);
    *std::ranges::max_element(step) *= -1;
    const std::vector<Response> neighbours = ground_.respond(
        {ground_.deflected(x_, ground_.shape.grain, 1), ground_.deflected(x_, step, 1)});
    for (const Response& neighbour : neighbours) {
      if (neighbour.failed()) continue;
      const Point reading = readings(neighbour, first_);
      // The objective's step may be a penalty.
      for (std::size_t i = 1; i < level_.size(); ++i) {
        whole_wobbles_[i] =
            std::max(whole_wobbles_[i], 1e-15 * size * std::abs(reading[i] - level_[i]));
      }
    }
  }

  // At a root, an equation is 0 as nearly as rounding allows, and far nearer than all around. That
  // rules out poles, jumps and tails.
  double allowance(std::size_t i, double depth) const {
    if (is_equation(i))
      return std::max(whole_wobbles_[i], std::min(300 * wobbles_[i], 0.01 * depth));
    const Model& model = ground_.calls().model();
    const std::size_t j = first_ + i - 1 - ground_.shape.first_constraint();
    const double stated = model.allowance ? model.allowance(j, model.space.from_natural(x_)) : 0;
    return std::max({whole_wobbles_[i], 1e3 * wobbles_[i], stated});
  }

  bool vanishes(const Point& depths) {
    for (std::size_t i = 1; i < level_.size(); ++i) {
      if (is_equation(i) && depths[i] == 0 && whole_wobbles_[i] == 0 && fades_out(i)) return true;
    }
    return false;
  }

  // For an equation that is 0 over a whole region: whether the region ends in a last digit, as a
  // tail does, and not in a slope or a step.
  bool fades_out(std::size_t i) {
    const auto size_at = [&](const Point& x) {
      const Response response = ground_.respond_at(x);
      return response.failed() ? 0 : std::abs(response.outputs[i - 1]);
    };
    Point outside;
    double largest = 0;
    for (const double share : {0.0, 0.5, 1.0, 0.2, 0.8, 0.45, 0.55}) {
      Point x = ground_.space().to_natural(ground_.space().to_user(Point(x_.size(), share)));
      for (std::size_t d = 0; d < x.size(); ++d) x[d] = ground_.is_continuous(d) ? x[d] : x_[d];
      const double size = size_at(x);
      if (size > largest) outside = x;
      largest = std::max(largest, size);
    }
    if (largest == 0) return false;
    Point way(x_.size());
    for (std::size_t d = 0; d < way.size(); ++d) way[d] = x_[d] - outside[d];
    // From outside, since the point itself may lie very far out.
    double near = 0;
    double far = 1;
    for (int halvings = 0; halvings < 100 && far - near > 1e-8 * far; ++halvings) {
      const double middle = (near + far) / 2;
      const double size = size_at(ground_.moved(outside, way, middle));
      if (size > 0 && size < 1e-200) return true;
      (size > 0 ? near : far) = middle;
    }
    const double last = size_at(ground_.moved(outside, way, near));
    return last < 1e-4 * largest &&
           size_at(ground_.moved(outside, way, near * (1 - 1e-5))) < 4 * last;
  }

  Ground& ground_;
  const Point x_;
  const Point scale_;
  const std::size_t first_;
  const Response here_;
  const Point level_;
  Point wobbles_;
  Point whole_wobbles_ = wobbles_;
  double rise_ = kWorstValue;
};

}  // namespace

void inspect(Ground& ground, Candidate& candidate) {
  Inspector(ground, candidate).judge(candidate);
}

// Over ten times the distance, a smooth bottom rises a hundredfold, and a kink only tenfold.
bool is_rough(local::Terrain& terrain, const Candidate& candidate, Point direction) {
  const Point& x = candidate.x;
  for (std::size_t d = 0; d < x.size(); ++d) {
    const double room = std::min(x[d] - terrain.bounds.lower[d], terrain.bounds.upper[d] - x[d]);
    if (room < 1e-5 * std::abs(direction[d]) || !terrain.is_continuous(d)) direction[d] = 0;
  }
  std::vector<Point> points;
  for (const double share : {1e-6, -1e-6, 1e-5, -1e-5})
    points.push_back(terrain.moved(x, direction, share));
  const std::vector<Response> at = terrain.respond(points);
  if (std::ranges::any_of(at, &Response::failed)) return true;
  const double near = at[0].objective + at[1].objective - 2 * candidate.value;
  const double far = at[2].objective + at[3].objective - 2 * candidate.value;
  return std::abs(near) > 1e-13 * std::abs(candidate.value) && std::abs(far) < 30 * std::abs(near);
}

bool exceeds(const Shape& shape, const Response& response, const Point& allowances) {
  if (response.failed()) return true;
  const std::size_t first = local::first_demand(shape);
  for (std::size_t k = first; k < first + allowances.size(); ++k) {
    const double output = response.outputs[k];
    const double miss = local::is_inequality(shape, k) ? output : std::abs(output);
    if (miss > allowances[k - first]) return true;
  }
  return false;
}

}  // namespace whalefarm::solver
