// Stream compaction of eight jobs.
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

/// Writes those of eight values that the bits of `keep` mark, and may overwrite eight. Returns how
/// many it kept. Under GCC, Highway 1.0's own 16-bit Compress copies its table at every call.
HWY_INLINE std::size_t compress_eight(const Gene* values, std::uint8_t keep, Gene* out) {
  const hn::Full128<Gene> d16;
  const hn::Full128<std::uint8_t> d8;
  const auto bytes = hn::BitCast(d8, hn::LoadU(d16, values));
  hn::StoreU(hn::BitCast(d16, hn::TableLookupBytes(bytes, hn::LoadU(d8, kKeptBytes[keep].data()))),
             d16, out);
  return hwy::PopCount(keep);
}

}  // namespace mega::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
