#include "whalefarm/algorithms/wsa_ic.h"

#include "whalefarm/algorithms/parts/optima_archive.h"
#include "whalefarm/algorithms/parts/pod.h"

namespace whalefarm {
namespace {

// A whale moves only if that improves it. Its counter is the number of its turns since it last did,
// and a turn that fails with the counter at the stability threshold ends in a redraw.
class WsaIc final : public Algorithm {
 public:
  WsaIc(const Options& options, const Search& search)
      : pod_(options, options.number("attenuation"), Pod::Accept::kBetter, search),
        optima_(search.bounds.dimension(), options.number("fitness_threshold"),
                options.number("merge_fraction") * search.bounds.diagonal(),
                options.count("archive_limit")),
        patience_((options.count("stability_factor") * search.bounds.dimension() + 1) *
                  options.count("population")) {}

  bool step(Evaluator& evaluator) override {
    if (pod_.fill(evaluator)) return true;
    if (pod_.turn() <= deadline_) {
      pod_.swim(evaluator, deadline_ + 1);
      return true;
    }
    if (next_deadline() == deadline_) optima_.judge(pod_.redraw(evaluator));
    deadline_ = next_deadline();
    return true;
  }

  std::vector<Solution> solutions() const override {
    OptimaArchive optima = optima_;
    for (const Solution& whale : pod_.whales().solutions()) optima.judge(whale);
    return optima.solutions();
  }

  void serialize(Archive& archive) override { archive(pod_, optima_, deadline_); }

 private:
  std::uint64_t next_deadline() const { return std::ranges::min(pod_.last_moved()) + patience_; }

  Pod pod_;
  OptimaArchive optima_;
  // The pod's turns from a whale's last move to its redraw. Counting these instead of each whale's
  // own lets the turns of whales with no guide be skipped.
  std::uint64_t patience_;
  std::uint64_t deadline_ = 0;  // No whale is redrawn before this turn.
};

}  // namespace

AlgorithmEntry wsa_ic_entry() {
  std::vector<OptionSpec> options = pod_options();
  options.insert(options.end(),
                 {{.name = "attenuation",
                   .default_value = 0.0,
                   .min = 0,
                   .max = 1e12,
                   .help = "how fast moves shorten with the distance to the guide"},
                  {.name = "stability_factor",
                   .default_value = std::int64_t{100},
                   .min = 1,
                   .max = 1e5,
                   .help = "turns without improving before a redraw, per dimension"},
                  {.name = "fitness_threshold",
                   .default_value = 1e-8,
                   .min = 0,
                   .max = 1e300,
                   .setting = "accuracy",
                   .help = "values this close to the best count as optimal"},
                  {.name = "merge_fraction",
                   .default_value = 1e-3,
                   .min = 0,
                   .max = 1,
                   .help = "stored optima closer than this share of the box's diagonal merge"},
                  {.name = "archive_limit",
                   .default_value = std::int64_t{10'000},
                   .min = 1,
                   .max = 1e6,
                   .help = "most optima stored"}});
  return {.name = "wsa-ic",
          .summary = "whale swarm algorithm with iterative counter",
          .options = options,
          .make = make_algorithm<WsaIc>};
}

}  // namespace whalefarm
