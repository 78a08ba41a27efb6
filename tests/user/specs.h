#pragma once

#include <gmock/gmock.h>

#include <limits>
#include <string>

#include "support/files.h"
#include "support/process.h"
#include "whalefarm/core/evaluator.h"
#include "whalefarm/problems/user/user_problem.h"

namespace whalefarm::test {

using testing::HasSubstr;

// A problem called "mine" on [0, 8]^2, whose coordinates pass through the unit box exactly.
inline ProblemSpec user_spec(const std::filesystem::path& directory = "") {
  ProblemSpec spec{.name = "mine", .user = UserObjective{}};
  spec.user->directory = directory;
  spec.user->bounds = Bounds::cube(2, 0, 8);
  return spec;
}

inline ProblemSpec formula_spec(const std::string& expression) {
  ProblemSpec spec = user_spec();
  spec.user->expression = expression;
  return spec;
}

inline double user_value(const Problem& problem, const Point& x) {
  return problem.value_at(problem.to_search(x));
}

// The fault that the batch ends in.
inline ObjectiveFault fault_of(const Problem& problem, const Points& batch) {
  try {
    Evaluator(problem, batch.size()).evaluate(batch);
  } catch (const ObjectiveFault& fault) {
    return fault;
  }
  return {"there was no fault", std::numeric_limits<std::size_t>::max()};
}

inline std::uint64_t fingerprint_of(const ProblemSpec& spec) {
  return make_user_problem(spec)->info().fingerprint;
}

inline std::filesystem::path test_library(const std::string& name) {
  return binary_dir() / "tests/user" / (name + ".so");
}

}  // namespace whalefarm::test
