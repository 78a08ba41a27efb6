#include "whalefarm/simd/swim/stroke.h"

namespace whalefarm::simd {

std::unique_ptr<Stroke> make_stroke(const SwimRule& rule, std::size_t whales) {
  // The narrow stroke searches for kLanes guides even if it needs one, which a large pod would
  // feel.
  constexpr std::size_t kMostForNarrow = 128;
  constexpr std::size_t kLeastWideDimension = 32;
  std::unique_ptr<Stroke> stroke;
  if (rule.bounds.dimension() >= kLeastWideDimension) {
    stroke = make_wide_stroke(rule, whales);
  } else if (whales <= kMostForNarrow) {
    stroke = make_narrow_stroke(rule, whales);
  }
  return stroke ? std::move(stroke) : make_general_stroke(rule, whales);
}

}  // namespace whalefarm::simd
