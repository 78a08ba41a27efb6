#include "plain/base_functions.h"

#include <cmath>
#include <numbers>

namespace whalefarm::plain {
namespace {

using std::numbers::pi;

// The sum of term(z_i, i, z_i+1), the last coordinate being followed by the first.
template <class Term>
double sum(const Point& z, Term term) {
  double total = 0;
  for (std::size_t i = 0; i < z.size(); ++i) {
    total += term(z[i], static_cast<double>(i), z[i + 1 == z.size() ? 0 : i + 1]);
  }
  return total;
}

double rosenbrock_term(double z, double next) {
  const double a = z + 1;
  const double gap = a * a - (next + 1);
  return 100 * gap * gap + (a - 1) * (a - 1);
}

double scaffer_term(double z, double /*i*/, double next) {
  const double q = z * z + next * next;
  const double sine = std::sin(std::sqrt(q));
  return 0.5 + (sine * sine - 0.5) / ((1 + q / 1000) * (1 + q / 1000));
}

double schwefel_term(double z, double size) {
  const double u = z + 420.9687462275036;
  const double a = std::abs(u);
  if (a <= 500) return 418.9828872724338 - u * std::sin(std::sqrt(a));
  const double r = 500 - std::fmod(a, 500);
  const double excess = (a - 500) / 100;
  return 418.9828872724338 - std::copysign(r, u) * std::sin(std::sqrt(r)) + excess * excess / size;
}

double weierstrass_term(double z, double /*i*/, double /*next*/) {
  double total = 0;
  double amplitude = 1;
  double frequency = 2 * pi;
  for (int j = 0; j <= 20; ++j, amplitude /= 2, frequency *= 3) {
    total += amplitude * (std::cos(frequency * (z + 0.5)) + 1);
  }
  return total;
}

double katsuura(const Point& z, double size) {
  double product = 1;
  const double exponent = 10 / std::pow(size, 1.2);
  for (std::size_t i = 0; i < z.size(); ++i) {
    double total = 0;
    double power = 2;
    for (int j = 1; j <= 32; ++j, power *= 2) {
      total += std::abs(power * z[i] - std::floor(power * z[i] + 0.5)) / power;
    }
    product *= std::pow(1 + static_cast<double>(i + 1) * total, exponent);
  }
  return 10 / (size * size) * (product - 1);
}

double cat(Base base, const Point& z, double size) {
  const double q = sum(z, [](double x, auto...) { return (x - 1) * (x - 1); });
  const double m = sum(z, [](double x, auto...) { return x - 1; });
  const double root = base == Base::kHappyCat ? std::pow(std::abs(q - size), 0.25)
                                              : std::sqrt(std::abs(q * q - m * m));
  return root + (q / 2 + m) / size + 0.5;
}

double squares(const Point& z) {
  return sum(z, [](double x, auto...) { return x * x; });
}

double ackley(const Point& z, double size) {
  const double cosines = sum(z, [](double x, auto...) { return std::cos(2 * pi * x); });
  return std::numbers::e + 20 - 20 * std::exp(-0.2 * std::sqrt(squares(z) / size)) -
         std::exp(cosines / size);
}

double griewank(const Point& z) {
  double product = 1;
  for (std::size_t i = 0; i < z.size(); ++i) product *= std::cos(z[i] / std::sqrt(i + 1));
  return 1 + squares(z) / 4000 - product;
}

}  // namespace

double base_function(Base base, const Point& z) {
  const auto size = static_cast<double>(z.size());
  const double last = size - 1;
  switch (base) {
    case Base::kSphere:
      return squares(z);
    case Base::kElliptic:
      return sum(z, [=](double x, double i, double) { return std::pow(10, 6 * i / last) * x * x; });
    case Base::kCigar:
      return sum(z, [](double x, double i, double) { return (i == 0 ? 1 : 1e6) * x * x; });
    case Base::kDiscus:
      return sum(z, [](double x, double i, double) { return (i == 0 ? 1e6 : 1) * x * x; });
    case Base::kPowers:
      return std::sqrt(sum(
          z, [=](double x, double i, double) { return std::pow(std::abs(x), 2 + 4 * i / last); }));
    case Base::kRosenbrock:
      return sum(
          z, [=](double x, double i, double y) { return i < last ? rosenbrock_term(x, y) : 0; });
    case Base::kRastrigin:
      return sum(z, [](double x, auto...) { return x * x - 10 * std::cos(2 * pi * x) + 10; });
    case Base::kHappyCat:
    case Base::kHgBat:
      return cat(base, z, size);
    case Base::kScaffer:
      return sum(z, scaffer_term);
    case Base::kSchwefel:
      return sum(z, [=](double x, auto...) { return schwefel_term(x, size); });
    case Base::kAckley:
      return ackley(z, size);
    case Base::kWeierstrass:
      return sum(z, weierstrass_term);
    case Base::kKatsuura:
      return katsuura(z, size);
    case Base::kGriewankRosenbrock:
      return sum(z, [](double x, double, double y) {
        const double t = rosenbrock_term(x, y);
        return t * t / 4000 - std::cos(t) + 1;
      });
    case Base::kGriewank:
      break;
  }
  return griewank(z);
}

double scale_of(Base base) {
  if (base == Base::kRosenbrock) return 0.02048;
  if (base == Base::kRastrigin) return 0.0512;
  if (base == Base::kSchwefel) return 10;
  if (base == Base::kWeierstrass) return 0.005;
  const bool small = base == Base::kHappyCat || base == Base::kHgBat || base == Base::kKatsuura ||
                     base == Base::kGriewankRosenbrock;
  return small ? 0.05 : 1;
}

}  // namespace whalefarm::plain
