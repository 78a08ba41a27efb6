#include "whalefarm/experiment/job/job.h"

#include <limits>
#include <map>
#include <set>

#include "whalefarm/core/text.h"
#include "whalefarm/experiment/job/entries.h"
#include "whalefarm/experiment/job/limits.h"
#include "whalefarm/problems/registry.h"

namespace whalefarm {
namespace {

namespace fs = std::filesystem;

// In TOML every key after a [[table]] line belongs to that table, which surprises many.
void check_top_keys(const JobValue& root) {
  const std::vector<std::string> keys = {"runs",       "seed",     "data_dir",
                                         "algorithms", "problems", "checkpoint_interval"};
  root.allow_only(keys);
  for (const JobValue& list : root.children) {
    for (const JobValue& entry : list.children) {
      for (const std::string& key : keys) {
        const JobValue* stray = entry.is_table() ? entry.find(key) : nullptr;
        if (stray == nullptr) continue;
        stray->refuse(key +
                      " applies to the whole job, so it must come before the first [[table]]");
      }
    }
  }
}

std::string checked_folder(const fs::path& path) {
  std::error_code ignored;
  if (!fs::is_directory(path, ignored)) {
    throw InputError("the data folder {} does not exist", path.string());
  }
  return fs::canonical(path).string();
}

std::string read_data_dir(const JobValue& root, const fs::path& folder, const fs::path& given) {
  if (!given.empty()) return checked_folder(given);
  const JobValue* value = root.find("data_dir");
  if (value == nullptr) return {};
  const fs::path path = folder / value->text();
  return value->blame([&] { return checked_folder(path); });
}

// Makes the cells, and refuses any two that a report could not tell apart.
class CellMaker {
 public:
  CellMaker(std::vector<JobAlgorithm> algorithms, std::uint64_t seed, std::uint32_t runs)
      : algorithms_(std::move(algorithms)), seed_(seed), runs_(runs) {}

  void add(const JobProblem& request, CellList& cells) {
    const JobValue& source = *request.source;
    const auto problem = source.blame([&] { return make_problem(request.spec); });
    const ProblemInfo& info = problem->info();
    const std::string identity =
        fmt::format("{} {} {} {} {}", lower_case(info.name), info.dimension(), info.evaluations,
                    info.data_origin, request.spec.instance.value_or(1));
    if (!problems_.insert(identity).second) {
      source.refuse(info.name + " appears twice with the same dimension, instance and evaluations");
    }
    std::map<std::uint64_t, std::string> labels;
    for (const JobAlgorithm& algorithm : algorithms_) {
      const Cell cell = make(algorithm, request, *problem);
      cells.push_back(cell);
      const auto [twin, is_new] = labels.emplace(cell.id, cell.label);
      if (is_new) continue;
      algorithm.source->refuse(fmt::format("{} has the same settings as {}; remove one of them",
                                           describe(cell), twin->second));
    }
  }

 private:
  Cell make(const JobAlgorithm& algorithm, const JobProblem& request,
            const Problem& problem) const {
    try {
      return make_cell(algorithm.choice, request.spec, problem, seed_, runs_);
    } catch (const InputError& error) {
      request.source->refuse(fmt::format("{} with {} ({}): {}", problem.info().name,
                                         algorithm.choice.label, algorithm.source->place,
                                         error.what()));
    }
  }

  std::vector<JobAlgorithm> algorithms_;
  std::uint64_t seed_;
  std::uint32_t runs_;
  std::set<std::string> problems_;
};

}  // namespace

Job load_job(const fs::path& file, const fs::path& data_dir) {
  Job job;
  job.text = read_text_file(file, kMaxJobFileBytes);
  const JobValue root = parse_job_text(job.text, file.string());
  const fs::path folder = fs::weakly_canonical(fs::absolute(file).parent_path());
  check_top_keys(root);

  const JobValue& runs_value = root.require("runs", "51");
  const auto runs = static_cast<std::uint32_t>(runs_value.whole_number(1, kMaxTasks));
  std::uint64_t seed = 1;
  if (const JobValue* value = root.find("seed")) {
    seed = value->whole_number(0, std::numeric_limits<std::int64_t>::max());
  }
  if (const JobValue* value = root.find("checkpoint_interval")) {
    job.checkpoint_interval = value->duration();
  }
  const std::string data = read_data_dir(root, folder, data_dir);
  auto algorithms = read_algorithms(root.require("algorithms", R"(["wsa-ic", "wsa"])"), folder);
  auto problems = read_problems(root.require("problems", R"(["wsaic/F1"])"), folder);

  const std::size_t cell_count = algorithms.size() * problems.size();
  check_cell_count(root, cell_count);
  if (cell_count * runs > kMaxTasks) {
    runs_value.refuse(
        fmt::format("the job has {} tasks, but the limit is {}", cell_count * runs, kMaxTasks));
  }
  CellMaker maker(std::move(algorithms), seed, runs);
  for (JobProblem& problem : problems) {
    if (!problem.spec.user) problem.spec.data_dir = data;
    maker.add(problem, job.cells);
  }
  return job;
}

}  // namespace whalefarm
