// Vector access to the lanes of a block.
#if defined(WHALEFARM_SIMD_BLOCK_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef WHALEFARM_SIMD_BLOCK_INL_H
#undef WHALEFARM_SIMD_BLOCK_INL_H
#else
#define WHALEFARM_SIMD_BLOCK_INL_H
#endif

#include "whalefarm/core/random.h"
#include "whalefarm/simd/block.h"
#include "whalefarm/simd/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace whalefarm::HWY_NAMESPACE {

using Members = hn::RebindToSigned<Doubles>;
using MemberVector = hn::Vec<Members>;

HWY_INLINE MemberVector splat_member(simd::Member member) { return hn::Set(Members(), member); }
HWY_INLINE MemberVector load(const simd::Member* from) { return hn::LoadU(Members(), from); }
HWY_INLINE void store(MemberVector v, simd::Member* to) { hn::StoreU(v, Members(), to); }
HWY_INLINE Mask same(MemberVector a, MemberVector b) { return hn::RebindMask(Doubles(), a == b); }
HWY_INLINE MemberVector pick(Mask mask, MemberVector yes, MemberVector no) {
  return IfThenElse(hn::RebindMask(Members(), mask), yes, no);
}

HWY_INLINE MemberVector indices_from(std::size_t first) {
  static constexpr simd::Member kLane[kLanes] = {0, 1, 2, 3, 4, 5, 6, 7};
  return load(kLane) + splat_member(static_cast<simd::Member>(first));
}

// row[members[0]], row[members[1]], ... Plain loads beat the gather instruction on AMD processors,
// and on Intel's since the fix for "Downfall".
template <class Tag = Doubles>
HWY_INLINE hn::Vec<Tag> gather(const double* row, const simd::Member* members) {
  constexpr std::size_t kSize = hn::MaxLanes(Tag());
  if constexpr (kSize == 1) {
    return hn::Set(Tag(), row[members[0]]);
  } else if constexpr (kSize == 2) {
    return InterleaveLower(hn::Set(Tag(), row[members[0]]), hn::Set(Tag(), row[members[1]]));
  } else {
    using Half = hn::Half<Tag>;
    return Combine(Tag(), gather<Half>(row, members + kSize / 2), gather<Half>(row, members));
  }
}

// Random(seed, turn number) in each lane.
class TurnRandom {
 public:
  HWY_INLINE TurnRandom(const simd::Turns& turns, std::size_t lane)
      : TurnRandom(splat_word(Random::origin(turns.seed)) + LoadU(Words(), &turns.number[lane])) {}
  // From the sum of the seed's origin and each turn's number.
  HWY_INLINE explicit TurnRandom(WordVector streams) : key_(mix(streams)) {}

  HWY_INLINE Vector uniform(std::uint64_t address) const {
    return uniform_of(key_ + splat_word(address * Random::kGamma));
  }
  // For any Random::state().
  static HWY_INLINE Vector uniform_of(WordVector state) {
    return from_bits(Or(splat_word(Random::kBitsOfOne), hn::ShiftRight<12>(mix(state)))) - splat(1);
  }

 private:
  static HWY_INLINE WordVector mix(WordVector z) {
    z = Xor(z, hn::ShiftRight<30>(z)) * splat_word(Random::kFirstFactor);
    z = Xor(z, hn::ShiftRight<27>(z)) * splat_word(Random::kSecondFactor);
    return Xor(z, hn::ShiftRight<31>(z));
  }

  WordVector key_;
};

}  // namespace whalefarm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
