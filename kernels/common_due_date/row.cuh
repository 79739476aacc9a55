#pragma once

#include <bit>
#include <type_traits>

#include "common_due_date/job.cuh"
#include "ga/fingerprint.hpp"
#include "grid.cuh"
#include "layout.hpp"
#include "team.cuh"

namespace mega::cuda {

/// A team's working copy of one individual, a set of jobs, and its view of the job tables.
/// With kShared, these are all in shared memory, but perhaps for the ranks of a team of
/// several warps. Without it the team is a whole block of kMostBlockThreads.
template <class TeamType, class JobType, bool kShared = true>
class Row {
 public:
  using Team = TeamType;
  using Job = JobType;
  template <class T>
  using ArrayOf = Array<T, kShared>;

  /// The whole block constructs together, since it loads the tables together.
  explicit __device__ Row(const RowContext& from)
      : context(from), team(kShared ? from.plan.team_threads() : kMostBlockThreads) {
    const RowPlan& plan = context.plan;
#pragma unroll 1
    for (unsigned i = threadIdx.x; i < plan.shared_table_bytes / sizeof(uint4); i += blockDim.x) {
      dynamic_shared()[i] = reinterpret_cast<const uint4*>(context.tables)[i];
    }
    __syncthreads();

    auto* const shared = reinterpret_cast<std::byte*>(dynamic_shared());
    const auto table = [&](unsigned offset) {
      return (Team::kWithinWarp || (kShared && offset < plan.shared_table_bytes) ? shared
                                                                                 : context.tables) +
             offset;
    };
    jobs_ = ArrayOf<const Job>(kShared ? shared : context.tables);
    flag_bits = table(plan.flags_offset);
    ranks = table(plan.ranks_offset);

    auto* const rows = reinterpret_cast<Gene*>(
        kShared || plan.scratch_in_shared
            ? shared + plan.shared_table_bytes
            : context.global_scratch + std::size_t{blockIdx.x} * plan.scratch_bytes);
    genes = ArrayOf<Gene>(rows + (kShared ? threadIdx.x >> plan.team_log2 : 0) * plan.row_genes);
    group_bits = ArrayOf<unsigned>(
        reinterpret_cast<unsigned*>(rows + (blockDim.x >> plan.team_log2) * plan.row_genes) +
        Team::group_in_block() * plan.group_words);
    set_ = ArrayOf<unsigned>(&group_bits[team_in_group() * set_words()]);
  }

  [[nodiscard]] __device__ unsigned team_in_group() const {
    return kShared ? Team::group_thread() >> context.plan.team_log2 : 0;
  }

  /// Calls work(first, count) for each of this group's turns at the grid's `total` individuals.
  /// Team t of the group takes individual first + t, if t < count.
  template <class Work>
  __device__ void for_each_turn(unsigned total, Work work) const {
    constexpr unsigned kBlockLog2 = std::countr_zero(kMostBlockThreads);
    const unsigned log2 = kShared ? context.plan.team_log2 : kBlockLog2;
    const unsigned teams = Team::group_threads() >> log2;
#pragma unroll 1
    for (unsigned first = (blockIdx.x * blockDim.x + threadIdx.x - Team::group_thread()) >> log2;
         first < total; first += gridDim.x * blockDim.x >> log2) {
      work(first, min(teams, total - first));
    }
  }

  /// This member's part of [0, n), when each takes `length` in a row.
  [[nodiscard]] __device__ Run run_of(unsigned length, bool active) const {
    const unsigned first = team.member * length;
    return {first, active ? min(first + length, context.n) : 0};
  }

  /// Calls visit(job, whether its position is below `limit`) along a run that starts at an even
  /// position. Jobs are read in pairs, which the runs' lengths keep free of bank conflicts.
  template <class Visit>
  __device__ void walk(Run run, unsigned limit, Visit visit) const {
    constexpr int kStep = kShared && sizeof(Job) <= 8 ? 8 : 4;  // As far as the registers allow.
    const auto* pairs = reinterpret_cast<const unsigned*>(&genes[run.first]);
    int left = static_cast<int>(run.end - run.first);
    int below = static_cast<int>(limit - run.first);
    const unsigned whole_pairs = in_register(run.end & ~1U);
    const auto visit_pair = [&](int i) {
      const unsigned pair = pairs[i];
      visit(pair & 0xFFFF, below > 2 * i);
      visit(pair >> 16, below > 2 * i + 1);
    };
    if (left <= 0) return;
    if (left % 4 >= 2) {
      visit_pair(0);
      left -= 2;
      below -= 2;
      ++pairs;
    }
#pragma unroll 1
    for (; left >= 4;
         left = in_register(left - kStep), below = in_register(below - kStep), pairs += kStep / 2) {
      visit_pair(0);
      visit_pair(1);
      if (kStep < 8 || left < 8) continue;
      visit_pair(2);
      visit_pair(3);
    }
    if (whole_pairs != run.end) visit(genes[whole_pairs], whole_pairs < limit);
  }

  [[nodiscard]] __device__ Job job(unsigned number) const { return cuda::load(jobs_[number]); }

  // Between the team's row and one of the pool, padding included.
  __device__ void load(const Gene* from) { team.copy_row(from, genes.data(), context.n); }
  __device__ void store(Gene* to) const { team.copy_row(genes.data(), to, context.n); }

  /// The row's padding must be zero.
  [[nodiscard]] __device__ std::uint32_t fingerprint() const {
    return ga::fold_fingerprint(team.scan(team.fingerprint_terms(genes.data(), context.n)).total);
  }

  /// Empties the sets and flags of the whole group, and ends in a barrier.
  __device__ void clear_bits() {
#pragma unroll 1
    for (unsigned i = 2 * Team::group_thread(); i < context.plan.group_words;
         i += 2 * Team::group_threads()) {
      reinterpret_cast<uint2&>(group_bits[i]) = {0, 0};
    }
    Team::sync();
  }
  __device__ void insert(unsigned job) { atomicOr(&set_[job / 32], bit_of(job)); }
  [[nodiscard]] __device__ bool contains(unsigned job) const {
    return (set_[job / 32] & bit_of(job)) != 0;
  }

  /// Whether the set holds exactly the n jobs. The number n is in its range too.
  [[nodiscard]] __device__ bool has_every_job() const {
    bool wrong = false;
    team.for_each(0, set_words(), [&](unsigned i) {
      wrong |= set_[i] != (i < context.n / 32 ? ~0U : bit_of(context.n) - 1);
    });
    return team.count(wrong).total == 0;
  }

  const RowContext& context;
  Team team;
  const void* flag_bits;
  const void* ranks;
  ArrayOf<Gene> genes;
  ArrayOf<unsigned> group_bits;

 private:
  [[nodiscard]] __device__ unsigned set_words() const { return context.n / 32 + 1; }

  ArrayOf<const Job> jobs_;
  ArrayOf<unsigned> set_;
};

/// Launches kernel_of(std::type_identity<Row<…>>) for the plan's team and job format, with
/// `context` and then `arguments`.
template <class KernelOf, class... Arguments>
void launch_rows(KernelOf kernel_of, const RowContext& context, std::uint32_t individuals,
                 cudaStream_t stream, const Arguments&... arguments) {
  const RowPlan& plan = context.plan;
  const auto for_team = [&]<class Team>(std::type_identity<Team>) {
    if (plan.format == JobFormat::kPacked)
      return kernel_of(std::type_identity<Row<Team, PackedJob>>{});
    if (plan.format == JobFormat::kNarrow)
      return kernel_of(std::type_identity<Row<Team, NarrowJob>>{});
    return kernel_of(std::type_identity<Row<Team, WideJob>>{});
  };
  const auto in_global = [&] {
    return plan.format == JobFormat::kNarrow
               ? kernel_of(std::type_identity<Row<MultiwarpTeam, NarrowJob, false>>{})
               : kernel_of(std::type_identity<Row<MultiwarpTeam, WideJob, false>>{});
  };
  const auto kernel = plan.within_warp()      ? for_team(std::type_identity<SubwarpTeam>{})
                      : plan.jobs_in_shared() ? for_team(std::type_identity<MultiwarpTeam>{})
                                              : in_global();
  allow_shared_bytes(kernel, plan.shared_bytes() + kExchangeBytes, plan.shared_limit);
  kernel<<<plan.blocks_for(individuals), plan.block_threads, plan.shared_bytes(), stream>>>(
      context, arguments...);
  check(cudaGetLastError(), "launching a kernel on rows");
}

}  // namespace mega::cuda
