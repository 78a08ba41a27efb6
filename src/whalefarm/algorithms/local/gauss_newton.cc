#include "whalefarm/algorithms/local/gauss_newton.h"

#include <algorithm>

#include "whalefarm/algorithms/local/demands.h"
#include "whalefarm/algorithms/local/quadratic_program.h"

namespace whalefarm::local {
namespace {

// A search that ends this near to the zero of every residual, as a share of the scale, may be at a
// multiple root or in noise. Only a closer look can tell.
constexpr double kNearMiss = 1e-5;
constexpr double kFarAim = 1e-3;
constexpr int kMostSteps = 200;
constexpr int kMostSlowSteps = 5;

double largest(const Point& numbers) {
  double size = 0;
  for (const double number : numbers) size = std::max(size, std::abs(number));
  return size;
}

}  // namespace

double steepness(const Point& gradient, const Point& scale) {
  Point scaled = gradient;
  for (std::size_t d = 0; d < scale.size(); ++d) scaled[d] *= scale[d];
  const double size = largest(scaled);  // Divided out, since its square may underflow.
  if (size == 0) return 0;
  for (double& part : scaled) part /= size;
  return size * std::sqrt(dot(scaled, scaled));
}

GaussNewton::GaussNewton(Task task, Site start, Plan plan)
    : task_(task), plan_(std::move(plan)), radius_(2 * plan_.first_step) {
  standing_.aim = start.x;
  standing_.site = std::move(start);
  standing_.blur = radius_;
}

State GaussNewton::advance(Terrain& terrain) {
  const Shape& shape = terrain.shape;
  const Site& site = standing_.site;
  if (stale_) refresh(terrain);
  const Point misfits = misfit(shape, site.at);
  const double before = dot(misfits, misfits);
  if (before == 0 && task_ == Task::kRoot && !fresh_) refresh(terrain);
  if (before == 0) standing_.blur = 0;
  if (before == 0 || ++steps_ > kMostSteps) return verdict(shape, true);

  const Equations normal = equations(shape, misfits);
  const Point step = step_within_radius(normal, terrain);
  const double miss = std::max(largest(misfits), standing_.blur);
  if (task_ != Task::kFit && miss <= 1e-3 * plan_.last_step) return verdict(shape, true);
  const double length = reach(step, plan_.scale);
  const double foreseen =
      -2 * dot(normal.gradient, step) - dot(step, product(normal.hessian, step));
  standing_.slack = 100 * std::max(foreseen, 0.0);
  if (!(foreseen > rounding_)) return recover(terrain, true);

  Site trial{terrain.moved(site.x, step), {}};
  trial.at = terrain.respond_at(trial.x);
  const double gain = before - merit(shape, trial.at);
  if (gain < 0.25 * foreseen && fresh_) radius_ = length / (gain > 0 ? 2 : 4);
  if (gain > 0.6 * foreseen) radius_ = std::max(radius_, 2.5 * length);
  if (!(gain > 0)) {
    const bool at_rounding = foreseen < 1e3 * rounding_;
    const bool exhausted = at_rounding || radius_ < 1e-4 * reach(last_step_, plan_.scale);
    return !fresh_ || exhausted ? recover(terrain, at_rounding) : State::kGoing;
  }

  if (fresh_ && gain > 0.5 * before) extrapolate(terrain, trial);
  // A fit's merit need not approach 0. Elsewhere, slow progress shows that no zero is near.
  const double slow = task_ == Task::kFit ? 0 : plan_.last_step > 0 ? 0.02 : 1e-3;
  if (fresh_) slow_steps_ = gain < slow * before ? slow_steps_ + 1 : 0;
  const bool converged = task_ == Task::kFit && fresh_ && standing_.blur < plan_.last_step;
  accept(std::move(trial), gain > 0.75 * before);
  return converged || slow_steps_ >= kMostSlowSteps ? verdict(shape, true) : State::kGoing;
}

void GaussNewton::refresh(Terrain& terrain) {
  slopes_ = differences_.measure(terrain, standing_.site, plan_.scale, curvature_, rounding_);
  weigh(terrain.shape);
  fresh_ = true;
  stale_ = false;
}

void GaussNewton::weigh(const Shape& shape) {
  const Site& site = standing_.site;
  weights_.assign(site.at.outputs.size(), task_ == Task::kFit ? 1 : 0);
  margins_.assign(task_ == Task::kFit ? 0 : weights_.size(), 0);
  if (task_ == Task::kFit) return;
  for (std::size_t k = task_ == Task::kRoot ? 0 : shape.first_constraint(); k < weights_.size();
       ++k) {
    const Point gradient = slopes_.of_output(k);
    const double size = std::max(steepness(gradient, plan_.scale), std::abs(site.at.outputs[k]));
    weights_[k] = 1 / std::max(size, 1e-300);
    if (is_inequality(shape, k)) margins_[k] = 16 * rounding_of(0, gradient, site.x);
  }
}

Point GaussNewton::misfit(const Shape& shape, const Response& response) const {
  Point misfits = response.outputs;
  for (std::size_t k = 0; k < misfits.size(); ++k) {
    if (is_inequality(shape, k)) misfits[k] = misfits[k] > 0 ? misfits[k] + margins_[k] : 0;
    misfits[k] *= weights_[k];
  }
  return misfits;
}

double GaussNewton::merit(const Shape& shape, const Response& response) const {
  const Point misfits = misfit(shape, response);
  return response.failed() ? kWorstValue : dot(misfits, misfits);
}

Matrix GaussNewton::weighted_slopes(const Shape& shape, const Point& misfits) const {
  Matrix columns = slopes_.outputs;
  for (Point& column : columns) {
    for (std::size_t k = 0; k < column.size(); ++k) {
      column[k] *= is_inequality(shape, k) && misfits[k] == 0 ? 0 : weights_[k];
    }
  }
  return columns;
}

GaussNewton::Equations GaussNewton::equations(const Shape& shape, const Point& misfits) const {
  const Matrix weighted = task_ == Task::kFit ? Matrix() : weighted_slopes(shape, misfits);
  const Matrix& columns = task_ == Task::kFit ? slopes_.outputs : weighted;
  Equations normal{Matrix(columns.size(), Point(columns.size())), product(columns, misfits)};
  for (std::size_t i = 0; i < columns.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      normal.hessian[i][j] = normal.hessian[j][i] = dot(columns[i], columns[j]);
    }
  }
  return normal;
}

// Raises the damping until the step is short enough.
Point GaussNewton::step_within_radius(const Equations& normal, const Terrain& terrain) {
  const Site& site = standing_.site;
  const Point& scale = plan_.scale;
  curvature_.resize(scale.size());
  double inputs = 0;
  for (std::size_t d = 0; d < scale.size(); ++d) {
    curvature_[d] = normal.hessian[d][d];
    inputs += std::sqrt(curvature_[d]) * std::abs(site.x[d]);
  }
  const double length = std::sqrt(merit(terrain.shape, site.at));
  rounding_ = kRounding * length * (length + inputs);

  const double most = std::max(steepness(normal.gradient, scale) / radius_, 1e-290);
  // With fewer residuals than variables, the damping decides which way the step goes.
  double damping = (task_ == Task::kFeasible ? 1e-9 : 1e-40) * most;
  for (bool first = true; damping < 1e3 * most; damping = std::max(2.5 * damping, 1e-9 * most)) {
    Matrix damped = normal.hessian;
    for (std::size_t d = 0; d < scale.size(); ++d) {
      damped[d][d] += 1e-13 * damped[d][d] + damping / (scale[d] * scale[d]);
    }
    const std::optional<Cholesky> factor = Cholesky::of(damped);
    const auto best =
        factor ? best_step(*factor, normal.gradient, site.x, terrain.bounds) : std::nullopt;
    if (!best) continue;
    const double step_length = reach(best->step, scale);
    if (std::exchange(first, false)) {
      standing_.aim = terrain.moved(site.x, best->step);
      standing_.blur = step_length;
    }
    if (step_length <= radius_) return best->step;
  }
  return Point(scale.size());
}

// Toward a multiple root, the steps keep their direction and shrink by a constant factor. Their sum
// can then be taken at once. Down an exponential, they hardly shrink at all.
void GaussNewton::extrapolate(Terrain& terrain, Site& trial) {
  if (last_step_.empty()) return;
  const Point step = difference(trial.x, standing_.site.x);
  const double ratio = reach(step, plan_.scale) / reach(last_step_, plan_.scale);
  Point deviation = step;
  add_scaled(deviation, -ratio, last_step_);
  if (ratio < 0.4 || ratio > 1.05 ||
      reach(deviation, plan_.scale) > 0.02 * reach(step, plan_.scale)) {
    return;
  }
  Site further{terrain.moved(trial.x, step, ratio < 0.95 ? 0.9 * ratio / (1 - ratio) : 16), {}};
  further.at = terrain.respond_at(further.x);
  if (merit(terrain.shape, further.at) < merit(terrain.shape, trial.at)) trial = std::move(further);
}

void GaussNewton::accept(Site trial, bool is_quick) {
  Site& site = standing_.site;
  last_step_ = difference(trial.x, site.x);
  fresh_ = false;
  stale_ = !is_quick || task_ == Task::kFit;
  if (!stale_) {
    Point surprise = difference(trial.at.outputs, site.at.outputs);
    Point direction = last_step_;
    for (std::size_t d = 0; d < direction.size(); ++d) {
      add_scaled(surprise, -last_step_[d], slopes_.outputs[d]);
      direction[d] /= plan_.scale[d] * plan_.scale[d];
    }
    const double norm = dot(direction, last_step_);
    for (std::size_t d = 0; d < direction.size(); ++d) {
      add_scaled(slopes_.outputs[d], direction[d] / norm, surprise);
    }
  }
  site = std::move(trial);
}

// When no step gains, better slopes may find one.
State GaussNewton::recover(const Terrain& terrain, bool at_rounding) {
  const bool worth_widening = !differences_.are_central() && (!at_rounding || plan_.last_step == 0);
  if (fresh_ && !(worth_widening && differences_.widen())) {
    return verdict(terrain.shape, at_rounding);
  }
  if (fresh_) radius_ = std::max(radius_, reach(last_step_, plan_.scale));
  stale_ = true;
  return State::kGoing;
}

// The length of the undamped step, even if some slopes are so small beside others that their
// squares underflow. It is 0 if the residuals are too few to fix a step.
double GaussNewton::newton_reach(const Shape& shape) const {
  const Point misfits = misfit(shape, standing_.site.at);
  Matrix columns = weighted_slopes(shape, misfits);
  if (shape.residuals < static_cast<std::size_t>(std::ranges::count(shape.grain, 0))) return 0;
  Point sizes;
  for (Point& column : columns) {
    sizes.push_back(std::max(largest(column), 1e-305));
    for (double& slope : column) slope /= sizes.back();
  }
  Matrix normal;
  for (std::size_t d = 0; d < columns.size(); ++d) {
    normal.push_back(product(columns, columns[d]));
    normal[d][d] += 1e-10;
  }
  const std::optional<Cholesky> factor = Cholesky::of(normal);
  if (!factor) return 0;
  Point step = factor->backward(factor->forward(product(columns, misfits)));
  for (std::size_t d = 0; d < step.size(); ++d) step[d] /= sizes[d];
  return reach(step, plan_.scale);
}

State GaussNewton::verdict(const Shape& shape, bool at_rounding) {
  if (task_ == Task::kFit) {
    if (!at_rounding) standing_.slack = 0;
    standing_.slack += 100 * rounding_ + rise_over_rounding(curvature_, standing_.site.x);
    standing_.blur = std::min(standing_.blur, reach(last_step_, plan_.scale));
    return at_rounding && steps_ <= kMostSteps ? State::kSettled : State::kStuck;
  }
  const double miss = largest(misfit(shape, standing_.site.at));
  // Steep equations can each be nearly 0 at a point that is far from any common root.
  const bool aims_far =
      task_ == Task::kRoot && std::max(standing_.blur, newton_reach(shape)) > kFarAim;
  standing_.blur = 3 * std::max(miss, task_ == Task::kRoot ? standing_.blur : 0);
  standing_.slack = standing_.site.at.objective;
  if (miss >= kNearMiss || aims_far) return State::kNowhere;
  // A residual that is 0 all around may only have underflowed.
  for (std::size_t k = 0; task_ == Task::kRoot && k < shape.residuals; ++k) {
    if (differences_.were_blind() || largest(slopes_.of_output(k)) < 1e-250) return State::kStuck;
  }
  return State::kSettled;
}

}  // namespace whalefarm::local
