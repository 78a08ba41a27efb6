#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "whalefarm/core/problem.h"

namespace whalefarm {

// A user's own objective. Exactly one of expression, library and command is set.
struct UserObjective {
  std::string expression;
  std::string library;
  std::vector<std::string> command;
  std::string directory;  // Relative paths start here, and a command runs here.
  Bounds bounds;
  bool maximize = false;
  std::optional<double> optimum_value;
  std::vector<Point> optima;
  std::string optima_file;              // A CSV file, in place of `optima`.
  std::optional<double> timeout;        // Seconds for one evaluation of a library or command.
  std::vector<std::string> depends_on;  // More files whose content decides the objective's values.

  void serialize(Archive& archive) {
    archive(expression, library, command, directory, bounds, maximize, optimum_value, optima,
            optima_file, timeout, depends_on);
  }
};

// A request for a problem. What it leaves out takes the suite's default.
struct ProblemSpec {
  std::string name;
  std::optional<std::size_t> dimension{};
  std::optional<std::uint64_t> instance{};  // A generated instance, even where there is a data_dir.
  std::string data_dir{};                   // If empty, the instance is generated.
  std::optional<std::uint64_t> evaluations{};
  std::optional<std::size_t> population{};
  std::optional<double> accuracy{};
  std::optional<UserObjective> user{};

  // Puts the requested budget, population and accuracy in place of the defaults in `info`.
  void apply_to(ProblemInfo& info) const {
    if (evaluations) info.evaluations = *evaluations;
    if (population) info.settings["population"] = static_cast<double>(*population);
    if (accuracy) info.accuracy = *accuracy;
    info.settings["accuracy"] = info.accuracy;
  }

  void serialize(Archive& archive) {
    archive(name, dimension, instance, data_dir, evaluations, population, accuracy, user);
  }
};

}  // namespace whalefarm
