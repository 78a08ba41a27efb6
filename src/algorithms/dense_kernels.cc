#include "whalefarm/algorithms/dense_kernels.h"

#include <limits>

#include "whalefarm/simd/config.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "whalefarm/algorithms/dense_kernels.cc"
#include <hwy/foreach_target.h>

#include "whalefarm/simd/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whalefarm::HWY_NAMESPACE {
namespace {

using Floats = hn::CappedTag<float, dense::kBlock>;
using FloatVector = hn::Vec<Floats>;

constexpr std::size_t kFloatWidth = hn::MaxLanes(Floats());
constexpr float kInfinity = std::numeric_limits<float>::infinity();

template <std::size_t Count>
HWY_INLINE void sum_squares(const float* block, std::size_t size, std::span<const float> x,
                            FloatVector (&sums)[Count]) {
  for (FloatVector& sum : sums) sum = Zero(Floats());
  for (std::size_t d = 0; d < x.size(); ++d) {
    for (std::size_t k = 0; k < Count; ++k) {
      const FloatVector difference =
          LoadU(Floats(), block + d * size + k * kFloatWidth) - Set(Floats(), x[d]);
      sums[k] = MulAdd(difference, difference, sums[k]);
    }
  }
}

// Calls use(first, squared distances) for each vector of the block. Four go at once where they can,
// to hide the latency of their sums.
template <class Use>
HWY_INLINE void for_distances(const float* block, std::size_t size, std::span<const float> x,
                              Use use) {
  std::size_t first = 0;
  for (FloatVector sums[4]; first + 4 * kFloatWidth <= size; first += 4 * kFloatWidth) {
    sum_squares(block + first, size, x, sums);
    for (std::size_t k = 0; k < 4; ++k) use(first + k * kFloatWidth, sums[k]);
  }
  for (FloatVector sums[1]; first < size; first += kFloatWidth) {
    sum_squares(block + first, size, x, sums);
    use(first, sums[0]);
  }
}

float distances_kernel(const float* block, std::size_t size, std::span<const float> x,
                       float* distances) {
  FloatVector least = Set(Floats(), kInfinity);
  for_distances(block, size, x, [&](std::size_t first, FloatVector squared) HWY_ATTR {
    StoreU(squared, Floats(), distances + first);
    least = Min(least, squared);
  });
  return GetLane(MinOfLanes(Floats(), least));
}

float gaps_kernel(const float* block, std::size_t size, std::span<const float> x, float* gaps) {
  FloatVector widest = Set(Floats(), -kInfinity);
  for_distances(block, size, x, [&](std::size_t first, FloatVector squared) HWY_ATTR {
    const FloatVector gap = Min(LoadU(Floats(), gaps + first), squared);
    StoreU(gap, Floats(), gaps + first);
    widest = Max(widest, gap);
  });
  return GetLane(MaxOfLanes(Floats(), widest));
}

}  // namespace
}  // namespace whalefarm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace whalefarm {

HWY_EXPORT(distances_kernel);
HWY_EXPORT(gaps_kernel);

float dense::block_distances(const float* block, std::size_t size, std::span<const float> x,
                             float* distances) {
  return HWY_DYNAMIC_DISPATCH(distances_kernel)(block, size, x, distances);
}

float dense::narrow_gaps(const float* block, std::size_t size, std::span<const float> x,
                         float* gaps) {
  return HWY_DYNAMIC_DISPATCH(gaps_kernel)(block, size, x, gaps);
}

}  // namespace whalefarm
#endif
