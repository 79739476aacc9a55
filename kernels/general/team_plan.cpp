#include "general/team_plan.hpp"

#include <algorithm>
#include <bit>

namespace mega::cuda {
namespace {

void plan_timing(const GeneralProblem& problem, const TeamSizes& sizes, TeamPlan& plan) {
  // The interchange reads two positions beyond the row.
  const auto positions = static_cast<unsigned>(problem.row_length() + 2);
  plan.sweeps = (positions - 1) / (sizes.team * kLongestTile) + 1;
  // Members read pairs, so an odd number of pairs keeps them in different banks.
  plan.tile = round_up((positions - 1) / (sizes.team * plan.sweeps) + 3, 4) - 2;

  Time latest = 0;
  Time work = 0;
  Time longest = 0;
  for (const GeneralJob& job : problem.jobs()) {
    latest = std::max({latest, job.release, job.alpha > 0 ? job.due_from - job.p : 0});
    work += job.p;
    longest = std::max(longest, job.p);
  }
  const auto bits_of = [](Time time) {
    return static_cast<unsigned>(std::bit_width(static_cast<std::uint64_t>(time)));
  };
  plan.most_bits = bits_of(latest);
  // One of several machines may have few jobs, and so much idle time.
  plan.usual_bits = problem.machines() > 1
                        ? plan.most_bits
                        : std::max(bits_of(std::max<Time>(latest - work, 0)), bits_of(longest) + 2);
}

void lay_out(const GeneralProblem& problem, const TeamSizes& sizes, unsigned warps,
             TeamPlan& plan) {
  const std::size_t tiles = std::size_t{plan.sweeps} * sizes.team;
  const std::size_t positions = tiles * plan.tile;
  plan.block_threads = warps * kWarpThreads;
  plan.scratch_bytes = 0;
  const auto part = [&](std::size_t bytes) {
    const TeamPlan::Part next{plan.scratch_bytes, round_up(bytes, 16)};
    plan.scratch_bytes += next.bytes_each * (plan.block_threads / sizes.team);
    return next;
  };
  plan.genes = part(positions * sizeof(Gene));
  plan.marks =
      part(std::max(positions, ga::most_marks(problem.size(), problem.machines())) * sizeof(Gene));
  plan.ends = part(positions * sizes.number_bytes);
  plan.ranges = part(sizes.has_end_ranges ? positions * 2 * sizes.number_bytes : 0);
  plan.flags = part(tiles * sizeof(TileFlags));
}

}  // namespace

bool suits_narrow_kernels(const GeneralProblem& problem) {
  constexpr Time kMost = Time{1} << 29;
  if (!timing::fits_32_bits(problem)) return false;
  Rate rates = 0;
  for (const GeneralJob& job : problem.jobs()) rates += job.alpha + job.beta + 1;
  return problem.horizon() < kMost && rates < kMost;
}

std::optional<TeamPlan> plan_teams(const GeneralProblem& problem, const TeamSizes& sizes,
                                   const Card& card, std::size_t rows,
                                   std::size_t most_scratch_bytes) {
  TeamPlan plan{};
  plan_timing(problem, sizes, plan);
  plan.shared_limit = card.shared_bytes - card.reserved_shared_bytes;
  lay_out(problem, sizes, 1, plan);
  const std::size_t warp_bytes = plan.scratch_bytes;
  const std::size_t room =
      plan.shared_limit - std::min<std::size_t>(sizes.shared_table_bytes, plan.shared_limit);
  if (sizes.shared_table_bytes > 0 && warp_bytes > room) return std::nullopt;
  plan.table_bytes = static_cast<unsigned>(sizes.shared_table_bytes);
  // With fewer warps than schedulers, the caches are worth more than shared memory.
  constexpr unsigned kMostWarps = kMostGeneralThreads / kWarpThreads;
  plan.scratch_in_shared = plan.table_bytes > 0 || kMostWarps * warp_bytes <= room;

  // Blocks are as large as leaves one for each multiprocessor.
  const std::size_t warps_each = rows * sizes.team / kWarpThreads / card.multiprocessors;
  const std::size_t fitting = plan.scratch_in_shared ? room / warp_bytes : 1;
  lay_out(problem, sizes, std::clamp<std::size_t>(std::min(warps_each, fitting), 1, kMostWarps),
          plan);
  plan.most_blocks = card.multiprocessors * (card.threads / plan.block_threads);
  if (!plan.scratch_in_shared) {
    const std::size_t needed = (rows * sizes.team - 1) / kWarpThreads + 1;
    plan.most_blocks = std::clamp<std::size_t>(std::min(most_scratch_bytes / warp_bytes, needed), 1,
                                               plan.most_blocks);
  }
  return plan;
}

}  // namespace mega::cuda
