#pragma once

// The V-shape sort needs no comparisons. It filters one ratio order for the early jobs and the
// other for the tardy ones, and a straddler stays where it is. Each member filters a run of ranks,
// and one scan of the counts tells it where to write.

#include "common_due_date/row.cuh"

namespace mega::cuda {

/// The first `early` jobs of a row are early. The next one straddles the due date, or is tardy.
struct Split {
  unsigned early;
  bool straddles;
};

/// Where one member writes its jobs of each side.
template <class RowType>
class SideWriter {
 public:
  /// `counts` has this member's early jobs in its low half, and its tardy ones in the high half.
  __device__ SideWriter(const RowType& row, Split split, unsigned counts) {
    const unsigned before = row.team.scan(counts).before;
    early_ = Output(&row.genes[before & 0xFFFF]);
    tardy_ = Output(&row.genes[split.early + (split.straddles ? 1 : 0) + (before >> 16)]);
  }

  /// For kRanksAtOnce ranks, as BySide words, and a flag for each in the low bits.
  __device__ void write(const uint4& ranks, unsigned early_flags, unsigned tardy_flags) {
    write<1>(ranks.x, early_flags, tardy_flags);
    write<2>(ranks.y, early_flags, tardy_flags);
    write<4>(ranks.z, early_flags, tardy_flags);
    write<8>(ranks.w, early_flags, tardy_flags);
  }

 private:
  using Output = typename RowType::template ArrayOf<Gene>;
  static_assert(kRanksAtOnce * sizeof(BySide) == sizeof(uint4));

  template <unsigned kBit>
  __device__ void write(unsigned jobs, unsigned early_flags, unsigned tardy_flags) {
    early_.template append_if<kBit>(early_flags, jobs);
    tardy_.template append_if<kBit>(tardy_flags, jobs >> 16);
  }

  Output early_;
  Output tardy_;
};

/// Each job sets one bit, at its rank in its side's order, so a member finds its flags in a word or
/// two. The table of those bits must be in shared memory.
template <class RowType>
__device__ void sort_by_ranks(RowType& row, Split split, bool active) {
  using Team = typename RowType::Team;
  const unsigned words = row.context.plan.flag_words();
  const Array<unsigned, true> flags(&row.group_bits[Team::group_thread() - row.team.member]);
  const auto* const table = static_cast<const std::uint16_t*>(row.flag_bits);
  const Array<const BySide, true> if_early(table);
  const Array<const BySide, true> if_tardy(table + 1);
  const auto flip = [&](unsigned job, bool early) {
    const unsigned bit = reinterpret_cast<const std::uint16_t&>((early ? if_early : if_tardy)[job]);
    atomicXor(&flags.at_byte(bit), bit_of(bit));
  };
  row.clear_bits();
  row.walk(row.run_of(row.context.plan.position_run, active), split.early, flip);
  if (split.straddles && row.team.member == 0)
    flip(row.genes[split.early], false);  // It is not tardy.
  Team::sync();

  const auto own = [&](unsigned word) { return flags[word * kWarpThreads + row.team.member]; };
  unsigned counts = 0;
#pragma unroll 1
  for (unsigned word = 0; word < words; ++word)
    counts += __popc(own(word)) + (__popc(own(words + word)) << 16);

  SideWriter writer(row, split, counts);
  const Array<const uint4, true> ranks(row.ranks);
  const unsigned members = row.team.size;
#pragma unroll 1
  for (unsigned word = 0; word < words; ++word) {
    unsigned at = word * (32 / kRanksAtOnce) * members + row.team.member;
#pragma unroll 1
    for (unsigned early = own(word), tardy = own(words + word); (early | tardy) != 0;
         early >>= kRanksAtOnce, tardy >>= kRanksAtOnce, at += members) {
      writer.write(uint4(ranks[at]), early, tardy);
    }
  }
}

/// For rows too long for that table: the early jobs make a set, which is asked about every rank.
template <class RowType>
__device__ void sort_by_set(RowType& row, Split split, bool active) {
  const unsigned straddler = split.straddles ? row.genes[split.early] : row.context.n;
  const Run positions = row.run_of(row.context.plan.position_run, active);
  row.clear_bits();
  row.walk({positions.first, min(positions.end, split.early)}, 0,
           [&](unsigned job, bool /*unused*/) { row.insert(job); });
  RowType::Team::sync();

  const Run run = row.run_of(row.context.plan.rank_run, active);
  const auto for_each_load = [&](auto visit) {
    const uint4* next = static_cast<const uint4*>(row.ranks) + row.team.member;
#pragma unroll 1
    for (unsigned rank = run.first; rank < run.end; rank += kRanksAtOnce, next += row.team.size) {
      const uint4 ranks = *next;
      const std::array<unsigned, kRanksAtOnce> words{ranks.x, ranks.y, ranks.z, ranks.w};
      unsigned early = 0;
      unsigned tardy = 0;
#pragma unroll
      for (unsigned i = 0; i < kRanksAtOnce; ++i) {
        const unsigned job = words[i] >> 16;
        if (row.contains(words[i] & 0xFFFF)) early |= 1U << i;
        if (!row.contains(job) && job != straddler) tardy |= 1U << i;
      }
      const unsigned real = (1U << min(run.end - rank, kRanksAtOnce)) - 1;  // The rest is padding.
      visit(ranks, early & real, tardy & real);
    }
  };
  unsigned counts = 0;
  for_each_load([&](const uint4& /*ranks*/, unsigned early, unsigned tardy) {
    counts += __popc(early) + (__popc(tardy) << 16);
  });
  SideWriter writer(row, split, counts);
  for_each_load([&](const uint4& ranks, unsigned early, unsigned tardy) {
    writer.write(ranks, early, tardy);
  });
}

/// A team that is not active passes an empty split, and its row stays as it is.
template <class RowType>
__device__ void sort_into_v(RowType& row, Split split, bool active) {
  if constexpr (RowType::Team::kWithinWarp) {
    sort_by_ranks(row, split, active);
  } else {
    sort_by_set(row, split, active);
  }
  RowType::Team::sync();
}

}  // namespace mega::cuda
