#pragma once

#include <cmath>

#include "whalefarm/store/results.h"

// What the files format-1.* hold, with every field in use. It must stay as it is.
namespace whalefarm::test {

inline Cell built_in_cell() {
  Cell cell;
  cell.id = 0xfedcba9876543210;
  cell.label = "wsa-ic(population=4,intensity=2)";
  cell.algorithm = "wsa-ic";
  cell.revision = 2;
  cell.options = {{"attenuation", "0"}, {"intensity", "2"}, {"population", "4"}};
  cell.swept = {"population", "intensity"};
  cell.spec = {"wsaic/F6", 2, 3, "/data", 100, 4, 0.25};
  cell.problem = {.name = "wsaic/F6",
                  .title = "expanded Himmelblau",
                  .bounds = Bounds::cube(2, -100, 100),
                  .optimum_value = 600,
                  .optima_count = 4,
                  .accuracy = 0.25,
                  .niche_radius = 0.5,
                  .published = PublishedScoring{15, 600, 16},
                  .evaluations = 100,
                  .settings = {{"accuracy", 0.25}, {"population", 4}},
                  .data_origin = "generated instance 3",
                  .fingerprint = 0x8000000000000001};
  cell.seed = 7;
  cell.planned_runs = 3;
  return cell;
}

inline Cell user_cell() {
  Cell cell;
  cell.id = 17;
  cell.label = "Müller's \"best\"";
  cell.algorithm = "mine";
  cell.plugin = "/lib/mine.so";
  cell.plugin_fingerprint = 99;
  cell.spec.name = "bridge";
  cell.spec.user = {"x1",          "f.so", {"python3", "", "f.py"}, "/study",     {{0}, {1}},
                    true,          -1.5,   {{0.25}, {0.75}},        "optima.csv", 60,
                    {"a", "b.txt"}};
  cell.problem.name = "bridge";
  cell.problem.bounds = {{0}, {1}};
  cell.problem.maximize = true;
  cell.problem.evaluations = 50;
  cell.planned_runs = 2;
  return cell;
}

inline RunRecord sample_run(const Cell& cell, std::uint32_t number, bool failed = false) {
  RunRecord run;
  run.cell = cell.id;
  run.run = number;
  run.failed = failed;
  run.ending = failed ? "it exited with status 3; its stderr ends:\nno licence" : "budget";
  run.evaluations = cell.problem.evaluations;
  run.non_finite = 2;
  run.score = {failed ? std::nan("") : 0.1 * number, 0.2, number};
  for (std::uint32_t i = 0; i < number % 4 && !failed; ++i) {
    const Point x(cell.problem.dimension(), 0.125 * (i + number));
    run.solutions.push_back({{x, 600.5 + i, 10 + i}, std::int64_t{i} - 1});
    run.trace.push_back({20 + 20 * i, {0.5, 0.75, i}});
  }
  run.seconds = 1.5;
  run.host = "node" + std::to_string(number);
  run.instruction_set = "avx2";
  run.arithmetic = "fma";
  run.program_version = "0.1.0";
  return run;
}

inline Results sample_results() {
  Results results;
  results.job_texts = {"runs = 2 # earlier\n", "runs = 3\r\n"};
  results.cells = {built_in_cell(), user_cell()};
  results.cells[1].current = false;
  results.shard = {2, 3};
  results.runs = {sample_run(results.cells[0], 1), sample_run(results.cells[0], 3),
                  sample_run(results.cells[1], 1, true), sample_run(results.cells[1], 2)};
  return results;
}

// All of the content, for comparing.
inline std::string bytes_of(const Results& results) {
  return to_bytes(results.catalogue()) + to_bytes(results.runs);
}

}  // namespace whalefarm::test
