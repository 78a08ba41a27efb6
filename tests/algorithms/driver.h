#pragma once

#include <functional>
#include <ostream>

#include "whalefarm/algorithms/registry.h"

namespace whalefarm {

inline void PrintTo(const Solution& solution, std::ostream* out) {
  *out << fmt::format("{{x1 {}, value {}, found at {}}}", solution.x.at(0), solution.value,
                      solution.found_at);
}

}  // namespace whalefarm

namespace whalefarm::test {

using Function = std::function<double(const Point&)>;

// A function that remembers every point it was asked about.
class Recorded final : public Problem {
 public:
  Recorded(Bounds bounds, Function function, bool lookahead = false)
      : Problem(describe(std::move(bounds))),
        function_(std::move(function)),
        lookahead_(lookahead) {}

  void evaluate(const Points& points, double* values) const override {
    for (std::size_t i = 0; i < points.size(); ++i) {
      values[i] = function_(asked.emplace_back(points.point(i)));
    }
  }
  bool allows_lookahead() const override { return lookahead_; }

  mutable std::vector<Point> asked;

 private:
  static ProblemInfo describe(Bounds bounds) {
    ProblemInfo info;
    info.bounds = std::move(bounds);
    return info;
  }

  Function function_;
  bool lookahead_;
};

// One run, a step at a time.
struct Driver {
  Driver(const std::string& name, const Problem& problem, std::uint64_t budget,
         const Options& given = {}, std::uint64_t seed = 1)
      : search{problem.search_bounds(), budget, seed},
        options(find_algorithm(name).resolve(given, search, problem.info().settings)),
        algorithm(find_algorithm(name).make(options, search)),
        evaluator(problem, budget) {}

  bool step() { return !evaluator.exhausted() && algorithm->step(evaluator); }
  std::vector<Solution> finish() {
    while (step()) {
    }
    return algorithm->solutions();
  }
  void serialize(Archive& archive) { archive(evaluator, *algorithm); }

  Search search;
  Options options;
  std::unique_ptr<Algorithm> algorithm;
  Evaluator evaluator;
};

}  // namespace whalefarm::test
