#include "whalefarm/problems/model/space.h"

#include <algorithm>
#include <set>

#include "whalefarm/core/limits.h"
#include "whalefarm/core/portable_math.h"
#include "whalefarm/core/text.h"
#include "whalefarm/core/unicode.h"
#include "whalefarm/problems/model/kinds.h"

namespace whalefarm {
namespace {

using Kind = Variable::Kind;

// Of the logarithm, which leaves room to square the variable.
constexpr double kFarthestLog = 300;

void check_name(const std::string& name) {
  const auto is_letter = [](unsigned char c) { return c >= 0x80 || c == '_' || std::isalpha(c); };
  const auto fits = [&](unsigned char c) { return is_letter(c) || std::isdigit(c) != 0; };
  if (name.empty() || name.size() > kMaxVariableNameBytes || !is_letter(name[0]) ||
      !std::ranges::all_of(name, fits) || clean_text(name) != name) {
    throw InputError(
        "a variable is called \"{:.80}\", but a name must be 1 to {} letters, digits and "
        "underscores, and not start with a digit",
        clean_text(name), kMaxVariableNameBytes);
  }
  if (equal_ignoring_case(name, "pi") || equal_ignoring_case(name, "value")) {
    throw InputError("a variable cannot be called \"{}\", which is {}", name,
                     name.size() == 2 ? "a constant" : "the column of the objective's values");
  }
}

const char* flaw_in_range(const Variable& variable) {
  const auto& [name, lower, upper, kind] = variable;
  if (!(lower <= upper)) return "the lower must be below the upper";
  const bool finite = std::isfinite(lower) && std::isfinite(upper);
  if (finite ? !std::isfinite(upper - lower) : variable.is_fixed()) {
    return "they and their difference must be finite";
  }
  const double nearer = std::min(std::abs(lower), std::abs(upper));
  if (!finite && std::isfinite(nearer) && nearer > kFarthest / 1000 && kind != Kind::kLog) {
    return "beside an infinite bound, the other must lie within 1e12 of 0";
  }
  if (kind == Kind::kLog && lower <= 0) return "a log variable must stay above 0";
  if (kind == Kind::kPeriodic && !finite) return "a periodic variable needs finite ones";
  if (kind != Kind::kInteger) return nullptr;
  if (std::ceil(lower) > std::floor(upper)) return "it is an integer, and none lies between them";
  const bool too_large = finite && std::max(-lower, upper) > kFarthest;
  return too_large ? "an integer must lie within 1e15 of 0" : nullptr;
}

// Maps 0..1 to 0..kFarthest: a quarter of it lies below 1, half below 10, and 70 % below 1,000.
double stretch(double t) {
  const double growth = portable::exp(t * (3 + 32.3 * (t * t) * (t * t)));
  return std::min(kFarthest, (growth - 1 / growth) / 2);
}

double unstretch(double length) {
  double low = 0;
  double high = 1;
  for (int i = 0; i < 60; ++i) {
    const double middle = (low + high) / 2;
    (stretch(middle) < length ? low : high) = middle;
  }
  return (low + high) / 2;
}

}  // namespace

std::vector<Variable> variables_of(const Bounds& bounds) {
  if (bounds.upper.size() != bounds.lower.size()) {
    throw InputError("bounds has {} lower ends, but {} upper ones", bounds.lower.size(),
                     bounds.upper.size());
  }
  std::vector<Variable> variables;
  for (std::size_t d = 0; d < bounds.dimension(); ++d) {
    variables.push_back({fmt::format("x{}", d + 1), bounds.lower[d], bounds.upper[d]});
  }
  return variables;
}

void check_variable(const Variable& variable) {
  check_name(variable.name);
  if (const char* flaw = flaw_in_range(variable)) {
    throw InputError("the bounds of {} are [{}, {}], but {}", variable.name, variable.lower,
                     variable.upper, flaw);
  }
}

Kind kind_named(std::string_view name) {
  const std::vector<std::string> names(kKindNames.begin(), kKindNames.end());
  const auto known = std::ranges::find(names, lower_case(name));
  if (known == names.end()) throw InputError("{}", unknown_name_message("kind", name, names));
  return static_cast<Kind>(known - names.begin());
}

double Space::Axis::from_unit(double u) const {
  if (is_finite()) {
    if (kind == Kind::kInteger) return std::min(high, low + std::floor(u * (high - low + 1)));
    // Rounding must not keep the search from an optimum on the upper bound.
    return u >= 1 ? high : std::clamp(low + u * (high - low), low, high);
  }
  if (std::isfinite(low)) return low + stretch(u);
  if (std::isfinite(high)) return high - stretch(1 - u);
  return std::copysign(stretch(std::abs(2 * u - 1)), u - 0.5);
}

double Space::Axis::to_unit(double natural) const {
  if (is_finite()) {
    if (kind == Kind::kInteger) return (natural - low + 0.5) / (high - low + 1);
    return (natural - low) / (high - low);
  }
  if (std::isfinite(low)) return unstretch(natural - low);
  if (std::isfinite(high)) return 1 - unstretch(high - natural);
  return 0.5 + std::copysign(unstretch(std::abs(natural)), natural) / 2;
}

Space::Space(std::vector<Variable> variables) : variables_(std::move(variables)) {
  if (variables_.empty() || variables_.size() > kMaxDimension) {
    throw InputError("bounds has {} pairs, but must have one for each of 1 to {} variables",
                     variables_.size(), kMaxDimension);
  }
  std::set<std::string> names;
  for (std::size_t i = 0; i < variables_.size(); ++i) {
    const auto& [name, lower, upper, kind] = variables_[i];
    check_variable(variables_[i]);
    if (!names.insert(name).second) throw InputError("two variables are called {}", name);
    Axis axis{i, kind, lower, upper};
    if (kind == Kind::kInteger) axis = {i, kind, std::ceil(lower), std::floor(upper)};
    if (kind == Kind::kLog) {
      axis = {i, kind, portable::log(lower), std::isinf(upper) ? upper : portable::log(upper)};
    }
    if (axis.low < axis.high) axes_.push_back(axis);
  }
  if (axes_.empty()) throw InputError("every variable is fixed, so there is nothing to search");
}

Bounds bounds_of(const std::vector<Variable>& variables) {
  Bounds box;
  for (const Variable& variable : variables) {
    box.lower.push_back(variable.lower);
    box.upper.push_back(variable.upper);
  }
  return box;
}

double Space::user_value(const Axis& axis, double natural) const {
  const Variable& variable = variables_[axis.variable];
  switch (axis.kind) {
    case Kind::kInteger:
      return std::clamp(std::round(natural), axis.low, axis.high) + 0.0;  // Never -0.
    case Kind::kLog:
      if (natural <= axis.low) return variable.lower;
      if (natural >= axis.high) return variable.upper;
      return std::clamp(portable::exp(std::min(natural, std::max(axis.low, kFarthestLog))),
                        variable.lower, variable.upper);
    case Kind::kPeriodic: {
      const double period = axis.high - axis.low;
      const double x = natural - period * std::floor((natural - axis.low) / period);
      return x >= axis.high || x < axis.low ? axis.low : x;
    }
    default:
      return natural;
  }
}

void Space::to_user(std::span<const double> unit, Point& user) const {
  if (user.size() != variables_.size()) {
    user.clear();
    for (const Variable& variable : variables_) {
      user.push_back(variable.kind == Kind::kInteger ? std::ceil(variable.lower) + 0.0
                                                     : variable.lower);
    }
  }
  for (std::size_t d = 0; d < unit.size(); ++d) {
    user[axes_[d].variable] = user_value(axes_[d], axes_[d].from_unit(unit[d]));
  }
}

Point Space::to_user(std::span<const double> unit) const {
  Point user;
  to_user(unit, user);
  return user;
}

Point Space::to_unit(std::span<const double> user) const {
  Point x = to_natural(user);
  for (std::size_t d = 0; d < x.size(); ++d) x[d] = axes_[d].to_unit(x[d]);
  return x;
}

std::vector<double> Space::unit_grain() const {
  constexpr double kUnboundedGrain = 1.0 / 512;  // Fine enough for the numbers up to about 50.
  std::vector<double> grain = natural_grain();
  for (std::size_t d = 0; d < grain.size(); ++d) {
    grain[d] *= axes_[d].is_finite() ? 1 / (axes_[d].high - axes_[d].low + 1) : kUnboundedGrain;
  }
  return grain;
}

double Space::distance(std::span<const double> a, std::span<const double> b) const {
  const Point from = to_unit(a);
  Point to = to_unit(b);
  for (std::size_t d = 0; d < to.size(); ++d) {
    if (axes_[d].kind == Kind::kPeriodic) to[d] -= std::round(to[d] - from[d]);
  }
  return std::sqrt(squared_distance(from, to));
}

Point Space::to_natural(std::span<const double> user) const {
  Point x;
  for (const Axis& axis : axes_) {
    const double value = user[axis.variable];
    x.push_back(axis.kind == Kind::kLog ? portable::log(value) : value);
  }
  return x;
}

Point Space::from_natural(std::span<const double> natural) const {
  Point user = to_user({});
  for (std::size_t d = 0; d < axes_.size(); ++d) {
    user[axes_[d].variable] = user_value(axes_[d], natural[d]);
  }
  return user;
}

Bounds Space::natural_bounds() const {
  Bounds box;
  for (const Axis& axis : axes_) {
    const double farthest = axis.kind == Kind::kLog ? kFarthestLog : kFarthest;
    // No search goes round as often as this.
    const double turns = axis.kind == Kind::kPeriodic ? 1000 * (axis.high - axis.low) : 0;
    box.lower.push_back(std::isinf(axis.low) ? -farthest : axis.low - turns);
    box.upper.push_back(std::isinf(axis.high) ? std::max(farthest, axis.low) : axis.high + turns);
  }
  return box;
}

std::vector<double> Space::natural_grain() const {
  std::vector<double> grain;
  grain.reserve(axes_.size());
  for (const Axis& axis : axes_) grain.push_back(axis.kind == Kind::kInteger ? 1 : 0);
  return grain;
}

Point Space::extent_at(std::span<const double> natural) const {
  Point extent;
  for (const Axis& axis : axes_) {
    extent.push_back(axis.is_finite() ? axis.high - axis.low
                                      : 1 + std::abs(natural[extent.size()]));
  }
  return extent;
}

Point Space::unwrapped(Point x, std::span<const double> near) const {
  for (std::size_t d = 0; d < x.size(); ++d) {
    if (axes_[d].kind != Kind::kPeriodic) continue;
    const double period = axes_[d].high - axes_[d].low;
    x[d] -= period * std::round((x[d] - near[d]) / period);
  }
  return x;
}

bool Space::is_at_infinity(std::span<const double> natural) const {
  for (std::size_t d = 0; d < axes_.size(); ++d) {
    const Axis& axis = axes_[d];
    const double far = axis.kind == Kind::kLog ? kFarthestLog - 1 : kFarthest / 100;
    if (std::isinf(natural[d] > 0 ? axis.high : axis.low) && std::abs(natural[d]) > far)
      return true;
  }
  return false;
}

}  // namespace whalefarm
