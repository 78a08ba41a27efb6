#include "whalefarm/store/changes.h"

#include <set>

#include "whalefarm/core/text.h"
#include "whalefarm/core/wording.h"
#include "whalefarm/experiment/cell.h"

namespace whalefarm {
namespace {

std::set<std::uint64_t> current_ids(const Catalogue& catalogue) {
  std::set<std::uint64_t> ids;
  for (const Cell& cell : catalogue.cells) {
    if (cell.current) ids.insert(cell.id);
  }
  return ids;
}

// The cell of the job that a user would take for the same one, among those that were not `before`.
std::optional<Cell> successor_of(const Cell& cell, const Catalogue& job,
                                 const std::set<std::uint64_t>& before) {
  std::optional<Cell> best;
  int best_likeness = -1;
  for (const Cell& other : job.cells) {
    if (before.contains(other.id) || other.algorithm != cell.algorithm ||
        !equal_ignoring_case(other.problem.name, cell.problem.name)) {
      continue;
    }
    const int likeness = (other.label == cell.label ? 2 : 0) +
                         (other.problem.dimension() == cell.problem.dimension() ? 1 : 0);
    if (likeness <= best_likeness) continue;
    best = other;
    best_likeness = likeness;
  }
  return best;
}

}  // namespace

std::vector<std::string> describe_changes(const Catalogue& earlier, const Catalogue& job,
                                          const std::map<std::uint64_t, std::size_t>& run_counts) {
  constexpr std::size_t kMostShown = 5;
  const std::set<std::uint64_t> before = current_ids(earlier);
  const std::set<std::uint64_t> now = current_ids(job);
  std::vector<std::string> lines;
  if (before == now) return lines;
  std::size_t cells = 0;
  std::size_t runs = 0;
  for (const Cell& cell : earlier.cells) {
    if (!cell.current || now.contains(cell.id) || !run_counts.contains(cell.id)) continue;
    runs += run_counts.at(cell.id);
    if (++cells > kMostShown) continue;
    const std::optional<Cell> successor = successor_of(cell, job, before);
    lines.push_back(
        fmt::format("  {}: {}", describe(cell),
                    successor ? describe_change(cell, *successor) : "no longer in the job"));
  }
  if (cells == 0) return lines;
  if (cells > kMostShown) lines.push_back(fmt::format("  and {} more", cells - kMostShown));
  lines.insert(
      lines.begin(),
      fmt::format("the job has changed; the file keeps {} of the earlier one, never pooled "
                  "with new runs:",
                  counted(runs, "run")));
  return lines;
}

}  // namespace whalefarm
