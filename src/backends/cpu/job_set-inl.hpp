// Sets of jobs whose membership test takes a whole vector of job numbers.
// Highway includes this file once for each target, hence the toggling guard.
#if defined(MEGA_CPU_JOB_SET_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MEGA_CPU_JOB_SET_INL
#undef MEGA_CPU_JOB_SET_INL
#else
#define MEGA_CPU_JOB_SET_INL
#endif

#include <hwy/highway.h>

#include <cstdint>

#include "backends/cpu/tables.hpp"

HWY_BEFORE_NAMESPACE();
namespace mega::cpu::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using GeneTag = hn::CappedTag<Gene, kMaxLanes>;
using Genes = hn::Vec<GeneTag>;
using GeneMask = hn::Mask<GeneTag>;

/// A set is built as one byte a job, its "mark". Unlike setting a bit, storing a byte does not
/// depend on the store before it.
inline constexpr std::uint8_t kMarked = 0xFF;

#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3

/// Gathers the marks from memory. For any n; job numbers must be below n.
class GatheredSet {
 public:
  GatheredSet(const std::uint8_t* marks, std::size_t /*n*/) : marks_(marks) {}

  [[nodiscard]] HWY_INLINE GeneMask contains(Genes jobs) const {
    const GeneTag d;
    const hn::RepartitionToWide<GeneTag> d32;
    const hn::RebindToSigned<decltype(d32)> offsets;
    const auto* base = reinterpret_cast<const std::uint32_t*>(marks_);
    const auto pairs = hn::BitCast(d32, jobs);
    const auto even = hn::And(pairs, hn::Set(d32, 0xFFFF));
    const auto odd = hn::ShiftRight<16>(pairs);
    const auto low = hn::GatherOffset(d32, base, hn::BitCast(offsets, even));
    const auto high = hn::GatherOffset(d32, base, hn::BitCast(offsets, odd));
    const Genes both = hn::OddEven(hn::BitCast(d, hn::ShiftLeft<16>(high)), hn::BitCast(d, low));
    return hn::TestBit(both, hn::Set(d, 1));
  }

 private:
  const std::uint8_t* marks_;
};

/// Up to 1024 jobs as bits in two registers: job j is bit j / 64 of word j % 64, which is the word
/// that a two-register permute picks for index j. Highway 1.0 has no such permute.
class RegisterSet {
 public:
  static constexpr std::size_t kCapacity = 1024;

  HWY_INLINE RegisterSet(const std::uint8_t* marks, std::size_t n) {
    const hn::Full512<std::uint8_t> d8;
    const GeneTag d;
    const auto byte_plane = [&](std::size_t first) HWY_ATTR {
      auto plane = hn::Zero(d8);
      auto bit = hn::Set(d8, 1);
      for (std::size_t job = first; job < n && job < first + kCapacity / 2; job += 64) {
        plane = hn::OrAnd(plane, hn::LoadU(d8, marks + job), bit);
        bit = hn::Add(bit, bit);
      }
      return plane;
    };
    const auto low = byte_plane(0);
    const auto high = byte_plane(kCapacity / 2);
    const hn::Half<decltype(d8)> half;
    first_ = hn::Or(hn::PromoteTo(d, hn::LowerHalf(half, low)),
                    hn::ShiftLeft<8>(hn::PromoteTo(d, hn::LowerHalf(half, high))));
    second_ = hn::Or(hn::PromoteTo(d, hn::UpperHalf(half, low)),
                     hn::ShiftLeft<8>(hn::PromoteTo(d, hn::UpperHalf(half, high))));
  }

  [[nodiscard]] HWY_INLINE GeneMask contains(Genes jobs) const {
    const Genes words{_mm512_permutex2var_epi16(first_.raw, jobs.raw, second_.raw)};
    return hn::TestBit(hn::Shr(words, hn::ShiftRight<6>(jobs)), hn::Set(GeneTag(), 1));
  }

 private:
  Genes first_;
  Genes second_;
};

#endif

}  // namespace mega::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
