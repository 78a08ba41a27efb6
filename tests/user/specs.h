#pragma once

#include <fstream>
#include <iterator>
#include <string>

#include "support/files.h"
#include "whalefarm/problems/user/user_problem.h"

namespace whalefarm::test {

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

inline std::uint64_t fingerprint_of(const ProblemSpec& spec) {
  return make_user_problem(spec)->info().fingerprint;
}

inline std::filesystem::path test_library(const std::string& name) {
  return binary_dir() / "tests/user" / (name + ".so");
}

inline std::string content_of(const std::filesystem::path& file) {
  std::ifstream in(file);
  return {std::istreambuf_iterator<char>(in), {}};
}

}  // namespace whalefarm::test
