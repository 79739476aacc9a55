// The Filter of VectorEngine for AVX-512, where a job set answers for 32 jobs in 16-bit lanes.
#if defined(MEGA_CPU_LANE_FILTER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MEGA_CPU_LANE_FILTER_INL
#undef MEGA_CPU_LANE_FILTER_INL
#else
#define MEGA_CPU_LANE_FILTER_INL
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <array>

#include "backends/cpu/compress-inl.hpp"
#include "backends/cpu/job_set-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mega::cpu::HWY_NAMESPACE {

/// Writes the values that `keep` marks to `out`, and may overwrite a whole vector there.
/// Returns how many it kept.
HWY_INLINE std::size_t compress_store(const Gene* values, GeneMask keep, Gene* out) {
  const GeneTag d;
#if HWY_TARGET == HWY_AVX3_DL
  // Compressing straight to memory is microcoded on Zen 4, and no faster elsewhere.
  hn::StoreU(hn::Compress(hn::LoadU(d, values), keep), d, out);
  return hn::CountTrue(d, keep);
#else
  std::array<std::uint8_t, 8> masks{};
  hn::StoreMaskBits(d, keep, masks.data());
  std::size_t kept = 0;
  for (std::size_t block = 0; block < hn::Lanes(d) / 8; ++block)
    kept += compress_eight(values + 8 * block, masks[block], out + kept);
  return kept;
#endif
}

template <class JobSet>
class LaneFilter {
 public:
  HWY_INLINE LaneFilter(const std::uint8_t* marks, std::size_t n) : set_(marks, n) {}

  /// An order's padding can only add lanes at its end, where they are overwritten or ignored.
  static HWY_INLINE void sort_into_v(const Tables& tables, const std::uint8_t* marks,
                                     std::size_t early_jobs, Gene straddling_job,
                                     std::array<const Gene*, 2> prefetched, Gene* const result,
                                     std::uint8_t* bits) {
    const GeneTag d;
    const JobSet early(marks, tables.n);
    const std::size_t padded = tables.side_chunks * kChunkJobs;

    Gene* out = result;
    const Gene* order = tables.early_order.data();
    for (std::size_t rank = 0; rank < padded; rank += hn::Lanes(d)) {
      const Genes jobs = hn::LoadU(d, order + rank);
      __builtin_prefetch(prefetched[0] + rank);
      const GeneMask keep = early.contains(jobs);
      hn::StoreMaskBits(d, keep, bits + rank / 8);
      out += compress_store(order + rank, keep, out);
    }

    out = result + early_jobs;
    if (straddling_job != kNoJob) *out++ = straddling_job;
    const Genes straddler = hn::Set(d, straddling_job);
    order = tables.tardy_order.data();
    for (std::size_t rank = 0; rank < padded; rank += hn::Lanes(d)) {
      const Genes jobs = hn::LoadU(d, order + rank);
      __builtin_prefetch(prefetched[1] + rank);
      const GeneMask keep = hn::AndNot(early.contains(jobs), hn::Ne(jobs, straddler));
      hn::StoreMaskBits(d, keep, bits + (padded + rank) / 8);
      out += compress_store(order + rank, keep, out);
    }
  }

  template <bool kInSet>
  HWY_INLINE std::size_t select(const Gene* row, const Gene* values, std::size_t first,
                                std::size_t end, Gene* out) const {
    const GeneTag d;
    std::size_t count = 0;
    for (std::size_t i = first; i < end; i += hn::Lanes(d)) {
      const GeneMask valid = hn::FirstN(d, std::min(end - i, kMaxLanes));
      const GeneMask found = set_.contains(hn::IfThenElseZero(valid, hn::LoadU(d, row + i)));
      const GeneMask keep = kInSet ? hn::And(found, valid) : hn::AndNot(found, valid);
      count += compress_store(values + i, keep, out + count);
    }
    return count;
  }

 private:
  JobSet set_;
};

}  // namespace mega::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
