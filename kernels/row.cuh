#pragma once

#include <algorithm>
#include <type_traits>

#include "check.hpp"
#include "ga/fingerprint.hpp"
#include "job.cuh"
#include "layout.hpp"
#include "team.cuh"

namespace mega::cuda {

/// Consecutive positions or ranks; none unless first < end.
struct Run {
  unsigned first;
  unsigned end;
};

/// A team's working copy of one individual, a set of jobs, and its view of the job tables.
/// With kShared, these are all in shared memory, but for the ranks of a team of several warps.
template <class TeamType, class JobType, bool kShared = true>
class Row {
 public:
  using Team = TeamType;
  using Job = JobType;
  template <class T>
  using ArrayOf = Array<T, kShared>;

  /// The whole block constructs together, since it loads the tables together.
  explicit __device__ Row(const RowContext& from) : context(from), team(from.plan.team_threads()) {
    extern __shared__ uint4 dynamic_shared[];  // NOLINT(modernize-avoid-c-arrays)
    const RowPlan& plan = context.plan;
#pragma unroll 1
    for (unsigned i = threadIdx.x; i < plan.shared_table_bytes / sizeof(uint4); i += blockDim.x) {
      dynamic_shared[i] = reinterpret_cast<const uint4*>(context.tables)[i];
    }
    __syncthreads();

    auto* const shared = reinterpret_cast<std::byte*>(dynamic_shared);
    const auto table = [&](unsigned offset) {
      return (Team::kWithinWarp || offset < plan.shared_table_bytes ? shared : context.tables) + offset;
    };
    jobs_ = ArrayOf<const Job>(kShared ? shared : context.tables);
    flag_bits = table(plan.flags_offset);
    ranks = table(plan.ranks_offset);

    auto* const rows = reinterpret_cast<Gene*>(
        kShared || plan.scratch_in_shared ? shared + plan.shared_table_bytes
                                          : context.global_scratch + std::size_t{blockIdx.x} * plan.scratch_bytes);
    genes = ArrayOf<Gene>(rows + (threadIdx.x >> plan.team_log2) * plan.row_genes);
    group_bits = ArrayOf<unsigned>(reinterpret_cast<unsigned*>(rows + (blockDim.x >> plan.team_log2) * plan.row_genes) +
                                   Team::group_in_block() * plan.group_words);
    set_ = ArrayOf<unsigned>(&group_bits[team_in_group() * set_words()]);
  }

  [[nodiscard]] __device__ unsigned team_in_group() const {
    return Team::group_thread() >> context.plan.team_log2;
  }

  /// Calls work(first, count) for each of this group's turns at the grid's `total` individuals.
  /// Team t of the group takes individual first + t, if t < count.
  template <class Work>
  __device__ void for_each_turn(unsigned total, Work work) const {
    const unsigned log2 = context.plan.team_log2;
    const unsigned teams = Team::group_threads() >> log2;
#pragma unroll 1
    for (unsigned first = (blockIdx.x * blockDim.x + threadIdx.x - Team::group_thread()) >> log2;
         first < total; first += gridDim.x * blockDim.x >> log2) {
      work(first, min(teams, total - first));
    }
  }

  /// Calls work(i) for this member's share of [first, end), in coalescing order.
  template <class Work>
  __device__ void for_each(unsigned first, unsigned end, Work work) const {
#pragma unroll 1
    for (unsigned i = first + team.member; i < end; i += team.size) work(i);
  }

  /// This member's part of [0, n), when each takes `length` in a row.
  [[nodiscard]] __device__ Run run_of(unsigned length, bool active) const {
    const unsigned first = team.member * length;
    return {first, active ? min(first + length, context.n) : 0};
  }

  /// Calls visit(position, job) along a run that starts at an even position.
  template <class Visit>
  __device__ void walk(Run run, Visit visit) const {
    const auto* pairs = reinterpret_cast<const unsigned*>(&genes[run.first]);
    const auto visit_pair = [&](unsigned position, unsigned pair) {
      visit(position, pair & 0xFFFF);
      visit(position + 1, pair >> 16);
    };
    unsigned i = run.first;
#pragma unroll 1
    for (; i + 3 < run.end; i += 4, pairs += 2) {
      visit_pair(i, pairs[0]);
      visit_pair(i + 2, pairs[1]);
    }
#pragma unroll 1
    for (; i < run.end; ++i) visit(i, genes[i]);
  }

  [[nodiscard]] __device__ Job job(unsigned number) const { return cuda::load(jobs_[number]); }

  // Between the team's row and one of the pool, padding included.
  __device__ void load(const Gene* from) { copy(from, genes.data()); }
  __device__ void store(Gene* to) const { copy(genes.data(), to); }

  /// The row's padding must be zero.
  [[nodiscard]] __device__ std::uint32_t fingerprint() const {
    std::uint64_t sum = 0;
    for_each(0, (context.n + 1) / 2, [&](unsigned i) {
      sum += std::uint64_t{reinterpret_cast<const unsigned*>(genes.data())[i]} * ga::fingerprint_key(i);
    });
    return ga::fold_fingerprint(team.scan(sum).total);
  }

  /// Empties the sets and flags of the whole group, and ends in a barrier.
  __device__ void clear_bits() {
#pragma unroll 1
    for (unsigned i = Team::group_thread(); i < context.plan.group_words; i += Team::group_threads()) {
      group_bits[i] = 0;
    }
    Team::sync();
  }
  __device__ void insert(unsigned job) { atomicOr(&set_[job / 32], bit_of(job)); }
  [[nodiscard]] __device__ bool contains(unsigned job) const { return (set_[job / 32] & bit_of(job)) != 0; }

  [[nodiscard]] __device__ bool is_permutation(bool active) {
    clear_bits();
    const unsigned n = context.n;
    walk(run_of(context.plan.position_run, active), [&](unsigned /*position*/, unsigned job) {
      if (job < n) insert(job);
    });
    Team::sync();
    unsigned count = 0;
    for_each(0, set_words(), [&](unsigned i) { count += __popc(set_[i]); });
    Team::sync();
    return team.scan(count).total == context.n;
  }

  const RowContext& context;
  Team team;
  const void* flag_bits;
  const void* ranks;
  ArrayOf<Gene> genes;
  ArrayOf<unsigned> group_bits;

 private:
  [[nodiscard]] __device__ unsigned set_words() const { return (context.n + 31) / 32; }

  __device__ void copy(const Gene* from, Gene* to) const {
    for_each(0, (context.n + kVectorGenes - 1) / kVectorGenes, [&](unsigned i) {
      reinterpret_cast<uint4*>(to)[i] = reinterpret_cast<const uint4*>(from)[i];
    });
  }

  ArrayOf<const Job> jobs_;
  ArrayOf<unsigned> set_;
};

/// Launches kernel_of(std::type_identity<Row<…>>) for the plan's team and job format, with
/// `context` and then `arguments`.
template <class KernelOf, class... Arguments>
void launch_rows(KernelOf kernel_of, const RowContext& context, std::uint32_t individuals,
                 cudaStream_t stream, const Arguments&... arguments) {
  constexpr unsigned kSharedWithoutAsking = 48 * 1024;
  const RowPlan& plan = context.plan;
  const auto for_team = [&]<class Team>(std::type_identity<Team>) {
    if (plan.format == JobFormat::kPacked) return kernel_of(std::type_identity<Row<Team, PackedJob>>{});
    if (plan.format == JobFormat::kNarrow) return kernel_of(std::type_identity<Row<Team, NarrowJob>>{});
    return kernel_of(std::type_identity<Row<Team, WideJob>>{});
  };
  const auto in_global = [&] {
    return plan.format == JobFormat::kNarrow ? kernel_of(std::type_identity<Row<MultiwarpTeam, NarrowJob, false>>{})
                                             : kernel_of(std::type_identity<Row<MultiwarpTeam, WideJob, false>>{});
  };
  const auto kernel = plan.within_warp()      ? for_team(std::type_identity<SubwarpTeam>{})
                      : plan.jobs_in_shared() ? for_team(std::type_identity<MultiwarpTeam>{})
                                              : in_global();
  if (plan.shared_bytes() + kExchangeBytes > kSharedWithoutAsking) {
    check(cudaFuncSetAttribute(kernel, cudaFuncAttributeMaxDynamicSharedMemorySize,
                               static_cast<int>(plan.shared_limit)),
          "asking for shared memory");
  }
  kernel<<<plan.blocks_for(individuals), plan.block_threads, plan.shared_bytes(), stream>>>(context, arguments...);
  check(cudaGetLastError(), "launching a kernel on rows");
}

}  // namespace mega::cuda
