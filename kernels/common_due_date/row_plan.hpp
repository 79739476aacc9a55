#pragma once

// How the kernels that work on rows divide a batch among threads, and lay out their memory.
//
// A "team" is the 2 to 1024 threads that share one individual. A "group" is the threads that meet
// at a barrier: a warp while teams fit in one, and else the block. Small teams spread the cost of
// each scan and barrier over the several individuals of a warp; large ones fill a card with fewer.

#include <cstddef>
#include <cstdint>
#include <vector>

#include "mega/options.hpp"
#include "mega/problem.hpp"

namespace mega::cuda {

inline constexpr unsigned kWarpThreads = 32;
inline constexpr unsigned kSmallestTeam = 2;
/// Breeding moves rows 16 bytes a lane, and draws a child's random numbers on four lanes.
inline constexpr unsigned kSmallestBreedingTeam = 4;
/// Also the threads of one multiprocessor at 64 registers each, which the kernels stay within.
inline constexpr unsigned kMostBlockThreads = 1024;
/// Teams of several warps exchange their sums through this much static shared memory.
inline constexpr unsigned kExchangeBytes = 1024;

/// The pool's rows start on a 32-byte sector and move 16 bytes at a time. Their padding is zero.
inline constexpr unsigned kSectorGenes = 16;
inline constexpr unsigned kVectorGenes = 8;

constexpr std::uint32_t round_up(std::size_t value, std::size_t step) {
  return static_cast<std::uint32_t>((value + step - 1) / step * step);
}
constexpr std::uint32_t row_stride(std::size_t n) { return round_up(n, kSectorGenes); }

// A job's numbers, in the narrowest form that holds them. The first two also need the sums of all
// times and of all rates to fit 31 bits.
struct PackedJob {
  using Sum = std::int32_t;
  std::uint32_t word;  ///< p in the low half, then a byte each for α and β.
};

struct alignas(8) NarrowJob {
  using Sum = std::int32_t;
  std::int32_t p;
  std::uint16_t alpha;
  std::uint16_t beta;
};

struct WideJob {
  using Sum = std::int64_t;
  Time p;
  Rate alpha;
  Rate beta;
};

enum class JobFormat : std::uint8_t { kPacked, kNarrow, kWide };

/// Something for each side of the due date.
struct alignas(4) BySide {
  std::uint16_t early;
  std::uint16_t tardy;
};

/// A member takes its ranks four at a time, with one load.
inline constexpr unsigned kRanksAtOnce = 4;

struct Card {
  int index;
  unsigned multiprocessors;
  unsigned threads;                ///< Of one multiprocessor.
  unsigned shared_bytes;           ///< Of one multiprocessor.
  unsigned reserved_shared_bytes;  ///< What each block takes of them beside its own.
};

/// The tables are one block of memory:
///
///   jobs    each job's numbers, and zeros for a job n that stands for any number out of range
///   flags   for teams within a warp: each job's bit in the team's flags, if early and if tardy
///   ranks   the jobs of both ratio orders, as [step][member][kRanksAtOnce]
///
/// Shared memory holds a prefix of them, then a row for each team, then each group's bits.
struct RowPlan {
  JobFormat format;
  unsigned team_log2;
  unsigned block_threads;
  unsigned most_blocks;   ///< Blocks loop over individuals, to load the tables less often.
  unsigned position_run;  ///< The consecutive positions of a row that each member takes.
  unsigned rank_run;      ///< The same of each ratio order.
  unsigned row_genes;     ///< From one team's row to the next.
  unsigned group_words;   ///< Of bits, for a set of jobs or for flags by rank.

  unsigned flags_offset;
  unsigned ranks_offset;
  unsigned table_bytes;
  unsigned shared_table_bytes;
  unsigned scratch_bytes;  ///< One block's rows and bits.
  bool scratch_in_shared;
  unsigned shared_limit;  ///< What a launch of more than 48 KB has to allow the kernel first.

  [[nodiscard]] constexpr unsigned team_threads() const { return 1U << team_log2; }
  [[nodiscard]] constexpr bool within_warp() const { return team_threads() <= kWarpThreads; }
  [[nodiscard]] constexpr bool jobs_in_shared() const { return shared_table_bytes > 0; }
  /// One member's words of flags for one side.
  [[nodiscard]] constexpr unsigned flag_words() const { return (rank_run + 31) / 32; }
  [[nodiscard]] constexpr unsigned shared_bytes() const {
    return shared_table_bytes + (scratch_in_shared ? scratch_bytes : 0);
  }
  [[nodiscard]] constexpr unsigned blocks_for(std::uint32_t individuals) const {
    const unsigned needed = (individuals - 1) / (block_threads >> team_log2) + 1;
    return needed < most_blocks ? needed : most_blocks;
  }
};

/// The plans that suit a problem on a card, by rising team size. There is at least one.
std::vector<RowPlan> plan_rows(const Problem& problem, const Card& card, unsigned smallest_team);

/// Which of them to take for so many individuals: the smallest teams that still fill half of the
/// card. The environment variable MEGA_CUDA_TEAM asks for a number of threads instead.
std::size_t choose_plan(const std::vector<RowPlan>& plans, std::size_t individuals,
                        const Card& card);

std::vector<std::byte> pack_tables(const Problem& problem, const RowPlan& plan);

}  // namespace mega::cuda
