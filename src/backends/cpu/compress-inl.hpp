// Stream compaction of one vector of jobs.
#if defined(MEGA_CPU_COMPRESS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MEGA_CPU_COMPRESS_INL
#undef MEGA_CPU_COMPRESS_INL
#else
#define MEGA_CPU_COMPRESS_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <cstdint>

#include "backends/cpu/job_set-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mega::cpu::HWY_NAMESPACE {

/// For each mask of eight 16-bit lanes, the bytes of the lanes that it keeps.
inline constexpr auto kKeptBytes = [] {
  std::array<std::array<std::uint8_t, 16>, 256> table{};
  for (std::size_t mask = 0; mask < table.size(); ++mask) {
    for (std::uint8_t byte = 0, kept = 0; byte < 16; ++byte) {
      if ((mask >> byte / 2 & 1) != 0) table[mask][kept++] = byte;
    }
  }
  return table;
}();

/// Writes the values that `keep` marks to `out`, and may overwrite a whole vector there.
/// Returns how many it kept.
HWY_INLINE std::size_t compress_store(const Gene* values, GeneMask keep, Gene* out) {
  const GeneTag d;
#if HWY_TARGET == HWY_AVX3_DL
  // Compressing straight to memory is microcoded on Zen 4, and no faster elsewhere.
  hn::StoreU(hn::Compress(hn::LoadU(d, values), keep), d, out);
  return hn::CountTrue(d, keep);
#else
  // Under GCC, Highway 1.0's own 16-bit Compress copies its table to the stack at every call.
  const hn::Full128<Gene> d16;
  const hn::Full128<std::uint8_t> d8;
  std::array<std::uint8_t, 8> masks{};
  hn::StoreMaskBits(d, keep, masks.data());
  std::size_t kept = 0;
  for (std::size_t block = 0; block < hn::Lanes(d) / 8; ++block) {
    const auto bytes = hn::BitCast(d8, hn::LoadU(d16, values + 8 * block));
    const auto packed = hn::TableLookupBytes(bytes, hn::LoadU(d8, kKeptBytes[masks[block]].data()));
    hn::StoreU(hn::BitCast(d16, packed), d16, out + kept);
    kept += hwy::PopCount(masks[block]);
  }
  return kept;
#endif
}

}  // namespace mega::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
