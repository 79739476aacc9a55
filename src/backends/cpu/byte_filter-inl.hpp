// The Filter of VectorEngine below AVX-512. It uses no gather, which is slow on many processors.
#if defined(MEGA_CPU_BYTE_FILTER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MEGA_CPU_BYTE_FILTER_INL
#undef MEGA_CPU_BYTE_FILTER_INL
#else
#define MEGA_CPU_BYTE_FILTER_INL
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#include "backends/cpu/compress-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mega::cpu::HWY_NAMESPACE {

using ByteTag = hn::CappedTag<std::uint8_t, 32>;
using Bytes = hn::Vec<ByteTag>;
inline constexpr std::size_t kByteLanes = hn::MaxLanes(ByteTag());

HWY_INLINE std::uint32_t bits_of(hn::Mask<ByteTag> mask) {
  std::uint64_t bits = 0;
  hn::StoreMaskBits(ByteTag(), mask, reinterpret_cast<std::uint8_t*>(&bits));
  return static_cast<std::uint32_t>(bits);
}

/// A bitmap of up to 128 · kPlanes jobs, held in that many registers of 16 bytes. A byte shuffle
/// looks up kByteLanes jobs in one plane, and the top bits of their numbers choose among planes.
template <std::size_t kPlanes>
class ShuffledSet {
 public:
  static constexpr std::size_t kCapacity = 128 * kPlanes;

  HWY_INLINE ShuffledSet(const std::uint8_t* marks, std::size_t n) {
    const ByteTag d;
    alignas(16) std::array<std::uint8_t, kCapacity / 8 + 8> bitmap;
    for (std::size_t job = 0; job < kCapacity; job += kByteLanes) {
      const Bytes some = job < n ? hn::Load(d, marks + job) : hn::Zero(d);
      hn::StoreMaskBits(d, hn::MaskFromVec(some), &bitmap[job / 8]);
    }
    for (std::size_t plane = 0; plane < kPlanes; ++plane)
      planes_[plane] = hn::LoadDup128(d, &bitmap[16 * plane]);
  }

  /// A bit for each of kByteLanes jobs.
  [[nodiscard]] HWY_INLINE std::uint32_t contains(const Gene* jobs) const {
    const ByteTag d;
    const hn::Repartition<Gene, ByteTag> d16;
    const auto first = hn::LoadU(d16, jobs);
    const auto second = hn::LoadU(d16, jobs + kByteLanes / 2);
    const auto low_bytes = [&](auto a, auto b) HWY_ATTR {
      return hn::ConcatEven(d, hn::BitCast(d, b), hn::BitCast(d, a));
    };
    const Bytes powers =
        hn::BitCast(d, hn::Set(hn::Repartition<std::uint64_t, ByteTag>(), 0x8040201008040201));
    return look_up(low_bytes(hn::ShiftRight<3>(first), hn::ShiftRight<3>(second)),
                   hn::TableLookupBytes(powers, hn::And(low_bytes(first, second), hn::Set(d, 7))));
  }

  /// The same for the jobs of a ratio order from `rank` on, whose places in the bitmap are known.
  [[nodiscard]] HWY_INLINE std::uint32_t contains(const RatioOrder& order, std::size_t rank) const {
    return look_up(hn::Load(ByteTag(), &order.bytes[rank]), hn::Load(ByteTag(), &order.bits[rank]));
  }

 private:
  [[nodiscard]] HWY_INLINE std::uint32_t look_up(Bytes byte, Bytes bit) const {
    return bits_of(
        hn::TestBit(from_planes<0, kPlanes>(byte, hn::And(byte, hn::Set(ByteTag(), 15))), bit));
  }

  template <std::size_t kFirst, std::size_t kCount>
  [[nodiscard]] HWY_INLINE Bytes from_planes(Bytes byte, Bytes within_plane) const {
    if constexpr (kCount == 1) {
      return hn::TableLookupBytes(planes_[kFirst], within_plane);
    } else {
      // The bit that tells the two halves apart moves to the sign. What a 16-bit shift carries in
      // from the neighbouring byte lands below it.
      const hn::RebindToSigned<ByteTag> signs;
      const auto choice = hn::ShiftLeft<4 - std::countr_zero(kCount)>(
          hn::BitCast(hn::Repartition<Gene, ByteTag>(), byte));
      const auto sign = hn::BitCast(signs, choice);
      const Bytes lower = from_planes<kFirst, kCount / 2>(byte, within_plane);
      const Bytes upper = from_planes<kFirst + kCount / 2, kCount / 2>(byte, within_plane);
      return hn::BitCast(ByteTag(), hn::IfNegativeThenElse(sign, hn::BitCast(signs, upper),
                                                           hn::BitCast(signs, lower)));
    }
  }

  // NOLINTNEXTLINE(modernize-avoid-c-arrays): std::array's constructor lacks NEON's target.
  Bytes planes_[kPlanes];
};

/// For more jobs than registers hold: one load for each job, which is no slower than a gather.
class LoadedSet {
 public:
  LoadedSet(const std::uint8_t* marks, std::size_t /*n*/) : marks_(marks) {}

  [[nodiscard]] HWY_INLINE std::uint32_t contains(const Gene* jobs) const {
    std::uint32_t bits = 0;
    HWY_UNROLL(32)
    for (std::size_t i = kByteLanes; i-- > 0;)
      bits = 2 * bits - static_cast<std::int8_t>(marks_[jobs[i]]);
    return bits;
  }
  [[nodiscard]] HWY_INLINE std::uint32_t contains(const RatioOrder& order, std::size_t rank) const {
    return contains(&order.jobs[rank]);
  }

 private:
  const std::uint8_t* marks_;
};

template <class JobSet>
class ByteFilter {
 public:
  HWY_INLINE ByteFilter(const std::uint8_t* marks, std::size_t n) : set_(marks, n) {}

  /// An order's padding can only add jobs at its end, where they are overwritten or ignored.
  static HWY_INLINE void sort_into_v(const Tables& tables, const std::uint8_t* marks,
                                     std::size_t early_jobs, Gene straddler,
                                     std::array<const Gene*, 2> prefetched, Gene* result,
                                     std::uint8_t* bits) {
    const JobSet early(marks, tables.n);
    const std::size_t padded = tables.side_chunks * kChunkJobs;
    const auto filter = [&](const RatioOrder& order, const Gene* soon, Gene* out,
                            std::uint8_t* own_bits, auto adjust) HWY_ATTR {
      const RatioOrder own = order;  // A copy, which the stores below cannot alias.
      for (std::size_t rank = 0; rank < padded; rank += kByteLanes) {
        __builtin_prefetch(soon + rank);
        const std::uint32_t keep = adjust(early.contains(own, rank), rank);
        std::memcpy(own_bits + rank / 8, &keep, kByteLanes / 8);
        out += compress(own.jobs + rank, keep, out);
      }
    };
    filter(tables.early_view(), prefetched[0], result, bits,
           [](std::uint32_t marked, std::size_t /*rank*/) { return marked; });

    result[early_jobs] = straddler;
    const std::size_t straddles = straddler != kNoJob ? 1 : 0;
    const std::size_t skipped = straddles != 0 ? tables.tardy_rank[straddler] : padded;
    filter(tables.tardy_view(), prefetched[1], result + early_jobs + straddles, bits + padded / 8,
           [skipped](std::uint32_t marked, std::size_t rank) {
             return ~(marked | static_cast<std::uint32_t>(skipped - rank < kByteLanes)
                                   << skipped % kByteLanes);
           });
  }

  template <bool kInSet>
  HWY_INLINE std::size_t select(const Gene* row, const Gene* values, std::size_t first,
                                std::size_t end, Gene* out) const {
    std::size_t count = 0;
    for (std::size_t i = first; i < end; i += kByteLanes) {
      const auto valid =
          static_cast<std::uint32_t>((std::uint64_t{1} << std::min(end - i, kByteLanes)) - 1);
      const std::uint32_t found = set_.contains(row + i);
      count += compress(values + i, (kInSet ? found : ~found) & valid, out + count);
    }
    return count;
  }

 private:
  static HWY_INLINE std::size_t compress(const Gene* values, std::uint32_t keep, Gene* out) {
    std::size_t count = 0;
    for (std::size_t i = 0; i < kByteLanes; i += 8)
      count += compress_eight(values + i, static_cast<std::uint8_t>(keep >> i), out + count);
    return count;
  }

  JobSet set_;
};

}  // namespace mega::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
