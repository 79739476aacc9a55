#pragma once

#include <type_traits>

#include "ga/fingerprint.hpp"
#include "layout.hpp"
#include "team.cuh"

namespace mega::cuda {

/// A team's working copy of one individual, a set of jobs, and its view of the job tables.
/// Every operation leaves the row complete and visible to the whole team.
template <class TeamType, class JobType>
class Row {
 public:
  using Team = TeamType;
  using Job = JobType;

  /// The whole block constructs together, since it loads the tables together.
  explicit __device__ Row(const RowContext& context) : problem(context.problem) {
    extern __shared__ uint4 dynamic_shared[];  // NOLINT(modernize-avoid-c-arrays)
    // Spelled out for warps, so that the compiler knows all their pointers to be shared memory.
    constexpr bool kAllShared = std::is_same_v<Team, WarpTeam>;
    const RowPlan& plan = context.plan;
    auto* scratch = reinterpret_cast<std::byte*>(dynamic_shared);

    const void* tables = problem.tables;
    if (kAllShared || plan.tables_in_shared) {
      for (unsigned i = threadIdx.x; i < problem.table_bytes / sizeof(uint4); i += blockDim.x) {
        dynamic_shared[i] = static_cast<const uint4*>(problem.tables)[i];
      }
      tables = dynamic_shared;
      scratch += problem.table_bytes;
    }
    jobs = static_cast<const Job*>(tables);
    ranked = reinterpret_cast<const Ranked*>(jobs + problem.stride);

    scratch += Team::in_block() * plan.scratch_bytes;
    if (!kAllShared && plan.global_scratch != nullptr) {
      scratch = plan.global_scratch + std::size_t{blockIdx.x} * plan.scratch_bytes;
    }
    genes = reinterpret_cast<Gene*>(scratch);
    set_ = reinterpret_cast<unsigned*>(genes + problem.stride);
    for (unsigned i = problem.n + Team::member(); i < problem.stride; i += Team::kSize)
      genes[i] = 0;
    __syncthreads();
  }

  /// Calls work(i) for this team's share of the grid's `count` individuals.
  template <class Work>
  static __device__ void for_each_individual(unsigned count, Work work) {
    for (unsigned i = blockIdx.x * Team::kPerBlock + Team::in_block(); i < count;
         i += gridDim.x * Team::kPerBlock) {
      work(i);
    }
  }

  /// Calls work(i) for this member's share of [first, end), in coalescing order.
  template <class Work>
  static __device__ void for_each(unsigned first, unsigned end, Work work) {
#pragma unroll 1
    for (unsigned i = first + Team::member(); i < end; i += Team::kSize) work(i);
  }

  /// Stream compaction: calls put(i, rank) for each i in [first, end) with keep(i).
  /// Returns the rank after the last. With kInPlace, put() may overwrite what keep() has read.
  template <bool kInPlace = false, class Keep, class Put>
  static __device__ unsigned compact(unsigned first, unsigned end, unsigned rank, Keep keep,
                                     Put put) {
#pragma unroll 1
    for (unsigned base = first; base < end; base += Team::kSize) {
      const unsigned i = base + Team::member();
      const bool kept = i < end && keep(i);
      const Prefix<unsigned> prefix = Team::count(kept);
      if constexpr (kInPlace) Team::sync();  // The count is a vote, which orders no memory.
      if (kept) put(i, rank + prefix.before);
      rank += prefix.total;
    }
    return rank;
  }

  __device__ void load(const Gene* from) {
    Team::sync();
    for_each(0, vectors(), [&](unsigned i) {
      reinterpret_cast<uint4*>(genes)[i] = reinterpret_cast<const uint4*>(from)[i];
    });
    Team::sync();
  }

  __device__ void store(Gene* to) const {
    for_each(0, vectors(), [&](unsigned i) {
      reinterpret_cast<uint4*>(to)[i] = reinterpret_cast<const uint4*>(genes)[i];
    });
  }

  [[nodiscard]] __device__ std::uint32_t fingerprint() const {
    std::uint64_t sum = 0;
    for_each(0, (problem.n + 1) / 2, [&](unsigned i) {
      sum += std::uint64_t{reinterpret_cast<const unsigned*>(genes)[i]} * ga::fingerprint_key(i);
    });
    return ga::fold_fingerprint(Team::scan(sum).total);
  }

  /// Makes the set hold source[first, end). Numbers that are no job are left out. Whatever read
  /// the set before has ended in a barrier, or read only the words that this member clears.
  __device__ void mark(const Gene* source, unsigned first, unsigned end) {
    for_each(0, words(), [&](unsigned i) { set_[i] = 0; });
    Team::sync();
    for_each(first, end, [&](unsigned i) {
      const unsigned job = source[i];
      if (job < problem.n) atomicOr(&set_[job / 32], 1U << job % 32);
    });
    Team::sync();
  }

  [[nodiscard]] __device__ bool marked(unsigned job) const {
    return (set_[job / 32] >> job % 32 & 1) != 0;
  }

  [[nodiscard]] __device__ bool is_permutation() {
    mark(genes, 0, problem.n);
    unsigned count = 0;
    for_each(0, words(), [&](unsigned i) { count += __popc(set_[i]); });
    return Team::scan(count).total == problem.n;
  }

  const ProblemView& problem;
  const Job* jobs;
  const Ranked* ranked;
  Gene* genes;

 private:
  [[nodiscard]] __device__ unsigned vectors() const { return problem.stride / kVectorGenes; }
  [[nodiscard]] __device__ unsigned words() const { return (problem.n + 31) / 32; }

  unsigned* set_;
};

/// Calls launch(std::type_identity<Row<…>>) for the plan's team and number width.
template <class Launch>
void with_row_type(const RowPlan& plan, Launch launch) {
  if (plan.team_threads == kWarpThreads) {
    plan.wide ? launch(std::type_identity<Row<WarpTeam, WideJob>>{})
              : launch(std::type_identity<Row<WarpTeam, NarrowJob>>{});
  } else {
    plan.wide ? launch(std::type_identity<Row<BlockTeam, WideJob>>{})
              : launch(std::type_identity<Row<BlockTeam, NarrowJob>>{});
  }
}

}  // namespace mega::cuda
