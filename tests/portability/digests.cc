// Prints a digest of every built-in problem's values, of every algorithm's results and of solve().
// Builds by any compiler for any processor with FMA must print the same.
#include <fmt/format.h>

#include <algorithm>

#include "whalefarm/algorithms/registry.h"
#include "whalefarm/core/random.h"
#include "whalefarm/problems/registry.h"
#include "whalefarm/simd/target.h"
#include "whalefarm/solver/solve.h"

namespace whalefarm {
namespace {

// Processors differ in the sign of the NaN that they make, and no result depends on it.
double canonical(double value) { return std::isnan(value) ? 0.0 : value; }

void print(const std::string& what, const std::string& bytes) {
  fmt::print("{:016x} {}\n", digest(bytes), what);
}

void print_values(const std::string& name) {
  constexpr int kPoints = 50;
  const auto problem = make_problem({.name = name});
  const Bounds& bounds = problem->search_bounds();
  RandomStream random(1);
  std::vector<double> values;
  for (Point x(bounds.dimension()); values.size() < kPoints;) {
    for (std::size_t i = 0; i < x.size(); ++i) {
      x[i] = random.uniform(bounds.lower[i], bounds.upper[i]);
    }
    values.push_back(canonical(problem->value_at(x)));
  }
  print(name, to_bytes(values));
}

void print_runs(const std::string& name) {
  const auto problem = make_problem({.name = name, .evaluations = 10'000});
  for (const AlgorithmEntry& algorithm : algorithms()) {
    print(algorithm.name + " on " + name, to_bytes(optimise(algorithm, *problem)));
  }
  const SolveResult result = solve(*problem);
  print("solve on " + name, to_bytes(result.optima) + to_bytes(result.evaluations));
}

// A large pod, and one in many dimensions, have kernels of their own.
void print_whale_runs(const std::string& name) {
  const auto problem = make_problem({.name = name, .evaluations = 20'000});
  for (const char* algorithm : {"wsa-ic", "wsa"}) {
    print(fmt::format("{} on {}", algorithm, name),
          to_bytes(optimise(find_algorithm(algorithm), *problem)));
  }
}

}  // namespace
}  // namespace whalefarm

// The suites may be named, since all of them take minutes under an emulator.
int main(int argc, char** argv) {
  using namespace whalefarm;
  simd::use_target_from_environment();
  fmt::print(stderr, "instruction set: {}\n", simd::current_target());
  fmt::print("{}\n", simd::arithmetic());
  for (const Suite& suite : suites()) {
    if (argc > 1 && std::count(argv + 1, argv + argc, suite.name) == 0) continue;
    const std::vector<std::string> names = expand_problem_name(suite.name);
    for (const std::string& name : names) print_values(name);
    for (const std::size_t i : {std::size_t{0}, names.size() / 4, names.size() * 3 / 5}) {
      print_runs(names[i]);
    }
  }
  print_whale_runs("wsaic/F9");
  print_whale_runs("wsaic/F19");
}
