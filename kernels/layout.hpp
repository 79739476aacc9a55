#pragma once

// What the host code and the kernels agree on: plain views of device memory, and launch shapes.

#include <cuda_runtime_api.h>

#include <cstddef>
#include <cstdint>

#include "ga/portable.hpp"
#include "ga/ranking.hpp"
#include "mega/options.hpp"

namespace mega::cuda {

inline constexpr unsigned kWarpThreads = 32;
/// With at most 48 KB and 64 registers, a block this large fills half an SM or more on every card.
inline constexpr unsigned kRowBlockThreads = 512;
inline constexpr unsigned kSharedBudget = 47 * 1024;  // The rest is for CUB's scratch.

/// Rows start on a 32-byte sector and move 16 bytes at a time. Their padding is zero.
inline constexpr unsigned kSectorGenes = 16;
inline constexpr unsigned kVectorGenes = 8;

/// For problems whose sums of time and of rates fit 31 bits: one 8-byte load a job.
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

/// How many consecutive positions each member of a team takes. An odd length spreads the members
/// over the banks of shared memory.
MEGA_PORTABLE unsigned run_length(unsigned n, unsigned team_threads) {
  const unsigned run = (n + team_threads - 1) / team_threads;
  return run <= 4 ? run : run | 1;
}

/// The jobs at one rank of the two ratio orders.
struct alignas(4) Ranked {
  Gene early;
  Gene tardy;
};

/// The problem on the device. `tables` holds `stride` jobs, then the ranks as [step][member], so
/// that members who walk their runs together read consecutive words.
struct ProblemView {
  const void* tables;
  std::uint32_t table_bytes;
  std::uint32_t n;
  std::uint32_t stride;  ///< Genes from one row to the next.
  Time due_date;
  Rate total_beta;
  EvaluationRules rules;
};

/// Which threads share an individual, and where they keep their working data.
struct RowPlan {
  unsigned team_threads;  ///< A warp or a block.
  bool wide;
  bool tables_in_shared;
  std::uint32_t scratch_bytes;  ///< For one team: a row, then a bit a job.
  std::byte* global_scratch;    ///< For each block in turn; null while scratch fits shared memory.
  std::uint32_t shared_bytes;
  std::uint32_t most_blocks;  ///< Blocks loop over individuals, to load the tables less often.

  [[nodiscard]] unsigned blocks_for(std::uint32_t individuals) const {
    const unsigned teams = kRowBlockThreads / team_threads;
    const unsigned needed = (individuals + teams - 1) / teams;
    return needed < most_blocks ? needed : most_blocks;
  }
};

/// What all kernels that work on rows are given.
struct RowContext {
  ProblemView problem;
  RowPlan plan;
};

/// A row's timing.
struct alignas(16) Timing {
  Time start;
  std::uint32_t early;  ///< Jobs that end by the due date.
};

/// The batch evaluator's answer for one row. A negative cost marks a row that is no permutation.
struct alignas(16) RowResult {
  Cost cost;
  Time start;
};

/// What the kernels of one generation add up, and all that returns to the host.
struct Totals {
  unsigned long long cost_high;  // The type that atomicAdd takes.
  unsigned long long cost_low;
  unsigned long long mutations;  ///< Since the population was made.
  Cost best;
  std::uint32_t distinct;
};

inline constexpr unsigned kMostChunks = 1024;

/// A population on the device.
struct PoolView {
  std::uint32_t size;
  Gene* rows;  ///< 2·size of them, shared by members and children.
  Timing* timings;
  ga::Member* members;
  ga::Member* children;
  ga::Member* merged;
  std::uint64_t* chunk_sums;  ///< kMostChunks of them, for the prefix sums of selection.
  std::uint32_t* spare;       ///< The row of each child.
  std::uint64_t* wheel;
  Totals* totals;
};

/// One replacement.
struct Replacement {
  std::uint32_t members;
  std::uint32_t children;
  std::uint32_t survivors;
  bool keep_copies;
  double h;
};

}  // namespace mega::cuda
