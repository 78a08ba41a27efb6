// Times the product beside the textbook version of the same algorithm, on the same task, and prints
// the ratios. Set WHALEFARM_DATA_DIR to use the published data instead of generated instances.
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <cmath>
#include <cstdlib>
#include <deque>
#include <map>

#include "plain/algorithms.h"
#include "whalefarm/algorithms/registry.h"
#include "whalefarm/experiment/cell.h"
#include "whalefarm/experiment/run/convoy.h"
#include "whalefarm/problems/registry.h"
#include "whalefarm/simd/target.h"

namespace whalefarm {
namespace {

const std::string kBaseline = "textbook";
const std::string kAlone = "-alone";

struct Case {
  std::string group;  // A table of the summary.
  std::string row;
  std::string algorithm;
  int function;
  ProblemSpec spec;
  std::vector<std::string> versions{};
};

ProblemSpec spec_of(int function, std::optional<std::uint64_t> evaluations) {
  const char* data_dir = std::getenv("WHALEFARM_DATA_DIR");
  return {.name = fmt::format("wsaic/F{}", function),
          .data_dir = data_dir != nullptr ? data_dir : "",
          .evaluations = evaluations};
}

std::vector<Case> all_cases(const std::vector<std::string>& targets) {
  std::vector<Case> cases;
  const auto add = [&](const std::string& algorithm, int function) {
    cases.push_back({algorithm, fmt::format("F{}", function), algorithm, function,
                     spec_of(function, function <= 8 ? 3'000'000 : 500'000)});
  };
  for (int function = 1; function <= 20; ++function) add("wsa-ic", function);
  for (const char* algorithm : {"wsa", "lips", "ngsa", "nsde", "ncde", "ferpso"}) {
    for (const int function : {1, 3, 8, 9, 13, 19}) add(algorithm, function);
  }
  for (const auto& [population, dimension] : {std::pair(100, 20), {1000, 20}, {100, 200}}) {
    ProblemSpec spec = spec_of(19, 200'000);
    spec.instance = 1;
    spec.population = population;
    spec.dimension = dimension;
    cases.push_back({"scaling", fmt::format("p{}_D{}", population, dimension), "wsa-ic", 19, spec});
  }
  for (Case& task : cases) {
    task.versions = {kBaseline};
    for (const std::string& target : targets) {
      task.versions.push_back(target);
      if (task.group == "wsa-ic" && task.function <= 8) task.versions.push_back(target + kAlone);
    }
  }
  // The textbook version would take most of an hour over these.
  for (const int function : {18, 19}) {
    cases.push_back({"whole",
                     fmt::format("F{}", function),
                     "wsa-ic",
                     function,
                     spec_of(function, std::nullopt),
                     {targets.front()}});
  }
  return cases;
}

// All that a worker does with so many runs at once, their traces too. Returns the evaluations.
std::uint64_t work_on(const Cell& cell, const Problem& problem, std::uint32_t count) {
  std::deque<Run> runs;
  std::vector<AnyRun*> going;
  while (runs.size() < count) going.push_back(&runs.emplace_back(cell, runs.size() + 1, problem));
  for (; !going.empty(); std::erase_if(going, std::mem_fn(&AnyRun::ended))) {
    advance_together(going, 0.05);
  }
  std::uint64_t evaluations = 0;
  for (const Run& run : runs) evaluations += run.evaluations();
  return evaluations;
}

// `version` is kBaseline or a SIMD target, which forms a convoy where it can unless kAlone follows.
void time_run(benchmark::State& state, const Case& task, const std::string& version) {
  if (version != kBaseline) simd::use_target(version.substr(0, version.find(kAlone)));
  const auto problem = make_problem(task.spec);
  const Cell cell = make_cell({&find_algorithm(task.algorithm)}, task.spec, *problem, 1);
  const Search search{problem->search_bounds(), cell.problem.evaluations, seed_of({cell.id, 1})};
  const plain::Task plain{options_of(cell), search,
                          plain::wsaic_function(task.function, task.spec)};
  const std::uint32_t runs = forms_convoys(cell) && !version.ends_with(kAlone) ? kFullConvoy : 1;
  std::uint64_t evaluations = 0;
  while (state.KeepRunning()) {
    evaluations += version == kBaseline ? plain::run(task.algorithm, plain).evaluations
                                        : work_on(cell, *problem, runs);
  }
  state.counters["per_evaluation"] = {static_cast<double>(evaluations),
                                      benchmark::Counter::kIsRate | benchmark::Counter::kInvert};
}

// Remembers the least time of each benchmark's repetitions: noise only ever adds.
class Recorder : public benchmark::ConsoleReporter {
 public:
  Recorder() : ConsoleReporter(OO_Tabular) {}

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      const double time = run.counters.at("per_evaluation") * 1e9;
      double& least = nanoseconds.try_emplace(run.run_name.function_name, time).first->second;
      least = std::min(least, time);
    }
    ConsoleReporter::ReportRuns(runs);
  }

  std::map<std::string, double> nanoseconds;
};

std::string name_of(const Case& task, const std::string& version) {
  return fmt::format("{}/{}/{}", task.group, task.row, version);
}

void print_whole_runs(const std::vector<Case>& cases,
                      const std::map<std::string, double>& nanoseconds) {
  for (Case task : cases) {
    if (task.group != "whole") continue;
    const auto whole = nanoseconds.find(name_of(task, task.versions[0]));
    task.group = task.algorithm;
    const auto start = nanoseconds.find(name_of(task, task.versions[0]));
    if (whole == nanoseconds.end() || start == nanoseconds.end()) continue;
    fmt::print("a whole run of {} takes {:.0f} ns per evaluation, {:.2f} times its start\n",
               task.row, whole->second, whole->second / start->second);
  }
}

void print_ratios(const std::vector<Case>& cases,
                  const std::map<std::string, double>& nanoseconds) {
  std::map<std::pair<std::string, std::string>, std::vector<double>> log_ratios;
  fmt::print("\nns per evaluation, and how many times faster than the textbook version\n");
  for (const Case& task : cases) {
    const auto baseline = nanoseconds.find(name_of(task, kBaseline));
    if (baseline == nanoseconds.end()) continue;
    fmt::print("{:8} {:10} {} {:6.0f}", task.group, task.row, kBaseline, baseline->second);
    for (const std::string& version : task.versions) {
      const auto product = nanoseconds.find(name_of(task, version));
      if (product == nanoseconds.end() || product == baseline) continue;
      const double ratio = baseline->second / product->second;
      fmt::print("   {} {:6.1f} {:5.1f}x", version, product->second, ratio);
      log_ratios[{task.group, version}].push_back(std::log(ratio));
      // Where there are no convoys, every run is alone.
      if (task.group == "wsa-ic" && task.function > 8) {
        log_ratios[{task.group, version + kAlone}].push_back(std::log(ratio));
      }
    }
    fmt::print("\n");
  }
  fmt::print("\n");
  for (const auto& [key, logs] : log_ratios) {
    double mean = 0;
    for (const double term : logs) mean += term / static_cast<double>(logs.size());
    fmt::print("{:8} {:12} geometric mean {:5.1f}x, least {:5.1f}x\n", key.first, key.second,
               std::exp(mean), std::exp(std::ranges::min(logs)));
  }
}

}  // namespace
}  // namespace whalefarm

int main(int argc, char** argv) try {
  using namespace whalefarm;
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  std::vector<std::string> targets = simd::available_targets();
  targets.resize(targets.front() == "avx512" ? 2 : 1);  // The best, and AVX2 if that is lower.
  const std::vector<Case> cases = all_cases(targets);
  for (const Case& task : cases) {
    for (const std::string& version : task.versions) {
      // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): the library owns it.
      benchmark::RegisterBenchmark(name_of(task, version).c_str(), time_run, task, version)
          ->Iterations(1)
          ->Unit(benchmark::kMillisecond);
    }
  }
  Recorder recorder;
  benchmark::RunSpecifiedBenchmarks(&recorder);
  print_ratios(cases, recorder.nanoseconds);
  print_whole_runs(cases, recorder.nanoseconds);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
