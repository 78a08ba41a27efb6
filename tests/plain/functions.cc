#include "plain/functions.h"

#include <cmath>
#include <numbers>

#include "plain/base_functions.h"
#include "whalefarm/problems/cec2015/expanded.h"
#include "whalefarm/problems/wsaic/shifted.h"
#include "whalefarm/problems/wsaic/suite.h"

namespace whalefarm::plain {
namespace {

using std::numbers::pi;

double square(double x) { return x * x; }

// z = M (scale (x - centre)). Returns the squared distance from the centre.
double transform(const Frame& frame, double scale, const Point& x, Point& y, Point& z) {
  double squared = 0;
  for (std::size_t d = 0; d < x.size(); ++d) {
    squared += square(x[d] - frame.centre[d]);
    y[d] = scale * (x[d] - frame.centre[d]);
  }
  for (std::size_t i = 0; i < x.size(); ++i) {
    double sum = 0;
    for (std::size_t d = 0; d < x.size(); ++d) sum += frame.matrix[i * x.size() + d] * y[d];
    z[i] = sum;
  }
  return squared;
}

double two_peak_trap(double t) {
  if (t < 0) return t * t - 160;
  if (t < 15) return -160.0 / 15 * (15 - t);
  if (t <= 20) return -40 * (t - 15);
  return square(t - 20) - 200;
}

double five_uneven_peak_trap(double t) {
  if (t < 0) return t * t - 200;
  if (t < 2.5) return -80 * (2.5 - t);
  if (t < 5) return -64 * (t - 2.5);
  if (t < 7.5) return t * t - 160;
  if (t < 12.5) return -28 * (t - 7.5);
  if (t < 17.5) return -28 * (17.5 - t);
  if (t < 22.5) return -32 * (t - 17.5);
  if (t < 27.5) return -32 * (27.5 - t);
  if (t <= 30) return -80 * (t - 27.5);
  return square(t - 30) - 200;
}

double wells(int number, double t) {
  if (t < 0 || t > 1) return t * t;
  const double phase = number == 5 ? std::pow(t, 0.75) - 0.05 : t;
  const double depth = number == 4 ? std::exp(-2 * std::numbers::ln2 * square((t - 0.1) / 0.8)) : 1;
  return -depth * std::pow(std::sin(5 * pi * phase), 6);
}

double himmelblau(double a, double b) { return square(a * a + b - 11) + square(a + b * b - 7); }

double camel_back(double a, double b) {
  return 4.126514 +
         4 * ((4 - 2.1 * a * a + square(a * a) / 3) * a * a + a * b + (4 * b * b - 4) * b * b);
}

double vincent(double t) {
  if (t < 0.25) return square(0.25 - t) - std::sin(10 * std::log(2.5));
  if (t <= 10) return -std::sin(10 * std::log(t));
  return square(t - 10) - std::sin(10 * std::log(10));
}

double expanded_term(int number, const Point& z, std::size_t i) {
  switch (number) {
    case 1:
      return 200 + two_peak_trap(z[i] + 20);
    case 2:
      return 200 + five_uneven_peak_trap(z[i]);
    case 3:
    case 4:
      return 1 + wells(number, z[i] + 0.1);
    case 5:
      return 1 + wells(number, z[i] + 0.079699392688696);
    case 6:
      return himmelblau(z[i] + 3, z[i + 1] + 2);
    case 7:
      return camel_back(z[i] + 0.089842, z[i + 1] - 0.712656);
    default:
      return (1 + vincent(z[i] + 4.1112)) / static_cast<double>(z.size());
  }
}

Objective expanded(const cec2015::Instance& instance) {
  return
      [number = instance.number(), frame = cec2015::expanded_frame(instance),
       y = Point(instance.dimension()), z = Point(instance.dimension())](const Point& x) mutable {
        constexpr double kScales[] = {1, 1, 0.05, 0.05, 0.05, 0.2, 0.05, 0.2};
        transform(frame, kScales[number - 1], x, y, z);
        const std::size_t arity = number == 6 || number == 7 ? 2 : 1;
        double sum = 0;
        for (std::size_t i = 0; i < z.size(); i += arity) sum += expanded_term(number, z, i);
        return sum + 100 * number;
      };
}

Objective composition(const cec2015::Instance& instance) {
  return
      [offset = instance.offset(), recipe = wsaic_recipe(instance.number()),
       frames = composition_frames(instance, cec2015::Centres::kConsecutive),
       y = Point(instance.dimension()), z = Point(instance.dimension())](const Point& x) mutable {
        double weights = 0;
        double weighted = 0;
        double unweighted = 0;
        for (std::size_t k = 0; k < frames.size(); ++k) {
          const auto [base, height] = recipe.parts[k];
          const double squared = transform(frames[k], scale_of(base), x, y, z);
          const double term =
              height * base_function(base, z) + recipe.bias_step * static_cast<double>(k);
          if (squared == 0) return term + offset;
          const double spread = 2 * static_cast<double>(x.size()) * square(recipe.widths[k]);
          const double weight = std::exp(-squared / spread) / std::sqrt(squared);
          weights += weight;
          weighted += weight * term;
          unweighted += term;
        }
        return (weights > 0 ? weighted / weights : unweighted / 10) + offset;
      };
}

Objective shifted(const cec2015::Instance& instance) {
  constexpr Base kBases[] = {Base::kGriewank, Base::kAckley, Base::kRosenbrock, Base::kRastrigin,
                             Base::kScaffer};
  return
      [base = kBases[instance.number() - 16], offset = instance.offset(),
       centre = shifted_centre(instance), z = Point(instance.dimension())](const Point& x) mutable {
        for (std::size_t d = 0; d < x.size(); ++d) z[d] = x[d] - centre[d];
        return base_function(base, z) + offset;
      };
}

}  // namespace

Objective wsaic_function(int number, const ProblemSpec& spec) {
  const cec2015::Instance instance("wsaic", number, spec);
  if (number <= 8) return expanded(instance);
  return number <= 15 ? composition(instance) : shifted(instance);
}

}  // namespace whalefarm::plain
