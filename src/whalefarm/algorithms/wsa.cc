#include "whalefarm/algorithms/wsa.h"

#include <algorithm>
#include <limits>

#include "whalefarm/algorithms/parts/pod.h"
#include "whalefarm/core/portable_math.h"

namespace whalefarm {
namespace {

// Unless it is given, a move's reach falls to a quarter over a twentieth of the diagonal.
double attenuation_of(const Options& options, const Bounds& bounds) {
  const double given = options.number("attenuation");
  if (given >= 0) return given;
  // A tiny box's diagonal underflows to 0, and an infinite rate would make every move NaN.
  return std::min(-20 * portable::log(0.25) / bounds.diagonal(),
                  std::numeric_limits<double>::max());
}

class Wsa final : public Algorithm {
 public:
  Wsa(const Options& options, const Search& search)
      : pod_(options, attenuation_of(options, search.bounds), Pod::Accept::kAlways, search) {}

  bool step(Evaluator& evaluator) override {
    if (pod_.fill(evaluator)) return true;
    if (!pod_.anyone_guided()) return false;
    pod_.swim(evaluator);
    return true;
  }

  std::vector<Solution> solutions() const override { return pod_.whales().solutions(); }
  void serialize(Archive& archive) override { archive(pod_); }

 private:
  Pod pod_;
};

}  // namespace

AlgorithmEntry wsa_entry() {
  std::vector<OptionSpec> options = pod_options();
  options.push_back({.name = "attenuation",
                     .default_value = -1.0,
                     .min = -1,
                     .max = 1e12,
                     .setting = "attenuation",
                     .help = "how fast moves shorten with the distance to the guide; "
                             "negative means 20 ln 4 / the box's diagonal"});
  return {.name = "wsa",
          .summary = "whale swarm algorithm",
          .options = options,
          .make = make_algorithm<Wsa>};
}

}  // namespace whalefarm
