#include "whalefarm/algorithms/wsa_ic.h"

#include "whalefarm/algorithms/parts/iterative_counters.h"
#include "whalefarm/algorithms/parts/optima_archive.h"
#include "whalefarm/algorithms/parts/pod_convoy.h"

namespace whalefarm {
namespace {

// Zeng, Li, Gao, Zhang and Dong, "Whale swarm algorithm with the mechanism of identifying and
// escaping from extreme points for multimodal function optimization".
class WsaIc final : public PodSearch {
 public:
  WsaIc(const Options& options, const Search& search)
      : pod_(options, options.number("attenuation"), Pod::Accept::kBetter, search),
        counters_(options.count("stability_factor") * search.bounds.dimension(),
                  options.count("population")),
        optima_(search.bounds.dimension(), options.number("fitness_threshold"),
                options.number("merge_fraction") * search.bounds.diagonal(),
                options.count("archive_limit")) {}

  bool step(Evaluator& evaluator) override {
    if (pod_.fill(evaluator)) return true;  // The whales start uniformly in the box.
    if (counters_.due(pod_)) {
      check_counters(evaluator);
    } else {
      // Each whale in turn tries a move toward its nearest better whale, and keeps it if it gains.
      pod_.swim(evaluator, counters_.next_check());
    }
    return true;
  }

  // At the end, every whale is judged as if it were steady.
  std::vector<Solution> solutions() const override {
    OptimaArchive optima = optima_;
    for (const Solution& whale : pod_.whales().solutions()) optima.judge(whale);
    return optima.solutions();
  }

  void serialize(Archive& archive) override { archive(pod_, optima_, counters_); }
  Pod& pod() override { return pod_; }

 private:
  // A whale that has long failed to gain sits on an extreme point. That is stored if it is as good
  // as the best, and the whale escapes to a random place.
  void check_counters(Evaluator& evaluator) {
    if (counters_.whale_is_steady(pod_)) {
      const Solution extreme_point = pod_.redraw(evaluator);
      optima_.judge(extreme_point);
    }
    counters_.catch_up(pod_);
  }

  Pod pod_;
  IterativeCounters counters_;
  OptimaArchive optima_;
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
