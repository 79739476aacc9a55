#pragma once

#include "ga/fingerprint.hpp"
#include "general/rows.hpp"
#include "team.cuh"

namespace mega::cuda {

/// A team's working copy of one row. It is padded to whole sweeps with the number `length`, which
/// counts as the end of a machine.
template <class Steps>
class TeamRow {
 public:
  using Number = typename Steps::Number;
  template <class T>
  using ArrayOf = Array<T, kInShared<Steps>>;
  static constexpr unsigned kTeam = kGeneralTeam<Steps>;

  /// The whole block constructs together, since it loads the tables together.
  explicit __device__ TeamRow(const GeneralContext<Steps>& from)
      : context(from), plan(from.plan), team(kTeam), n(in_register(from.n)), steps(from.steps) {
    auto* const shared = reinterpret_cast<std::byte*>(dynamic_shared());
    std::byte* const scratch =
        kInShared<Steps> || plan.scratch_in_shared
            ? shared + plan.table_bytes
            : context.global_scratch + std::size_t{blockIdx.x} * plan.scratch_bytes;
    const auto place = [&]<class T>(ArrayOf<T>& array, TeamPlan::Part part) {
      array = ArrayOf<T>(scratch + (part.offset + threadIdx.x / kTeam * part.bytes_each));
    };
    place(genes, plan.genes);
    place(marks, plan.marks);
    place(ends, plan.ends);
    place(ranges, plan.ranges);
    place(flags, plan.flags);
    if constexpr (kInShared<Steps>) copy_tables(dynamic_shared());
    entries_ = decltype(entries_)(steps.jobs);
  }

  [[nodiscard]] __device__ unsigned padded_length() const {
    return plan.sweeps * kTeam * plan.tile;
  }
  [[nodiscard]] __device__ unsigned machines() const { return context.length - context.n + 1; }
  [[nodiscard]] __device__ bool is_job(unsigned number) const { return number < n; }
  /// Of `steps.jobs`, for any number of the row.
  [[nodiscard]] __device__ auto entry(unsigned number) const { return entries_[number]; }
  /// Or timing::kNoPrevious.
  [[nodiscard]] __device__ JobIndex job_at(unsigned position) const {
    return is_job(genes[position]) ? genes[position] : timing::kNoPrevious;
  }
  [[nodiscard]] __device__ JobIndex job_before(unsigned position) const {
    return position > 0 ? job_at(position - 1) : timing::kNoPrevious;
  }
  /// After note_machines(). The end of a machine counts for the next.
  [[nodiscard]] __device__ unsigned machine_at(unsigned position) const {
    return Steps::kIsPlant ? marks[position] : 0;
  }

  /// For the steps that one member takes alone.
  [[nodiscard]] __device__ ga::Operators<Steps> operators() const {
    return {{steps, context.n, context.length, genes.data(), ends.data(), nullptr}, marks.data()};
  }

  /// Calls work(i, active) for each of this team's turns at `rows`. The other teams of its warp may
  /// need a turn more, and then it repeats the first row and is not active.
  template <class Work>
  __device__ void for_each_turn(ga::Range rows, Work work) const {
    const unsigned in_warp = threadIdx.x % kWarpThreads / kTeam;
#pragma unroll 1
    for (unsigned i = (blockIdx.x * blockDim.x + threadIdx.x) / kTeam; i - in_warp < rows.count;
         i += gridDim.x * blockDim.x / kTeam) {
      work(rows.first + (i < rows.count ? i : 0), i < rows.count);
    }
  }

  /// Fills the positions after the row. It ends in a barrier.
  __device__ void pad_with(unsigned number) const {
    team.for_each(context.length, padded_length(),
                  [&](unsigned i) { genes[i] = static_cast<Gene>(number); });
    SubwarpTeam::sync();
  }

  /// From a row of the pool. It ends in a barrier.
  __device__ void load(const Gene* from) const {
    team.copy_row(from, genes.data(), context.length);
    SubwarpTeam::sync();
    pad_with(context.length);
  }
  /// To a row of the pool, if `active`. Returns its fingerprint, and ends in a barrier.
  __device__ std::uint32_t store(Gene* to, bool active) const {
    pad_with(0);
    if (active) team.copy_row(genes.data(), to, context.length);
    const std::uint64_t sum = team.fingerprint_terms(genes.data(), context.length);
    SubwarpTeam::sync();
    return ga::fold_fingerprint(team.sum(sum));
  }

  /// As team.for_each(), over the numbers of a row: work(i, number, the machines that end before
  /// it). It reads the padding.
  template <class Work>
  __device__ void for_each_with_machine(const Gene* row, unsigned end, Work work) const {
    const Gene* at = row + team.member;
#pragma unroll 1
    for (unsigned i = team.member, passed = 0; i < round_up(end, kTeam); i += kTeam, at += kTeam) {
      const unsigned number = *at;
      const Prefix<unsigned> separators = team.count(!is_job(number));
      if (i < end) work(i, number, passed + separators.before);
      passed += separators.total;
    }
  }

  __device__ void note_machines() const {
    if constexpr (!Steps::kIsPlant) return;
    for_each_with_machine(
        genes.data(), padded_length(), [&](unsigned i, unsigned number, unsigned passed) {
          marks[i] = static_cast<Gene>(min(passed + (is_job(number) ? 0 : 1), machines() - 1));
        });
    SubwarpTeam::sync();
  }

  const GeneralContext<Steps>& context;
  const TeamPlan& plan;
  SubwarpTeam team;
  unsigned n;
  Steps steps;
  ArrayOf<Gene> genes;
  ArrayOf<Gene> marks;  ///< As ga::Operators has them, or else each position's machine.
  ArrayOf<Number> ends;
  ArrayOf<EndRange<Number>> ranges;
  ArrayOf<TileFlags> flags;

 private:
  __device__ void copy_tables(uint4* shared) {
#pragma unroll 1
    for (unsigned i = threadIdx.x; i < plan.table_bytes / sizeof(uint4); i += blockDim.x)
      shared[i] = reinterpret_cast<const uint4*>(context.tables)[i];
    __syncthreads();
    const auto move = [&]<class T>(const T*& table) {
      const auto offset =
          static_cast<unsigned>(reinterpret_cast<const std::byte*>(table) - context.tables);
      table = reinterpret_cast<const T*>(reinterpret_cast<const std::byte*>(shared) + offset);
    };
    move(steps.jobs);
    if constexpr (Steps::kIsPlant) {
      move(steps.extras);
      move(steps.machines);
      move(steps.durations);
      move(steps.setups);
    }
  }

  ArrayOf<std::remove_pointer_t<decltype(Steps::jobs)>> entries_;
};

}  // namespace mega::cuda
