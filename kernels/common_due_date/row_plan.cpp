#include "common_due_date/row_plan.hpp"

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <optional>
#include <utility>

#include "model/ratio_order.hpp"

namespace mega::cuda {
namespace {

JobFormat format_for(const Problem& problem) {
  const auto fit = [&](Time most_time, Rate most_rate) {
    return std::all_of(problem.jobs().begin(), problem.jobs().end(), [&](const Job& job) {
      return job.p <= most_time && std::max(job.alpha, job.beta) <= most_rate;
    });
  };
  constexpr Time kMostSum = std::numeric_limits<NarrowJob::Sum>::max() - 1;
  if (std::max(problem.total_time(), problem.total_alpha() + problem.total_beta()) > kMostSum)
    return JobFormat::kWide;
  if (fit(0xFFFF, 0xFF)) return JobFormat::kPacked;
  return fit(kMostSum, 0xFFFF) ? JobFormat::kNarrow : JobFormat::kWide;
}

std::size_t job_bytes(JobFormat format) {
  if (format == JobFormat::kPacked) return sizeof(PackedJob);
  return format == JobFormat::kNarrow ? sizeof(NarrowJob) : sizeof(WideJob);
}

/// With everything in shared memory, whether or not that fits.
RowPlan lay_out(std::size_t n, JobFormat format, unsigned team, unsigned block, const Card& card) {
  constexpr std::size_t kVectorBytes = 16;
  RowPlan plan{};
  plan.format = format;
  plan.team_log2 = static_cast<unsigned>(std::countr_zero(team));
  plan.block_threads = block;
  plan.shared_limit = card.shared_bytes - card.reserved_shared_bytes - kExchangeBytes;

  // A run of an odd number of 4-byte words puts the lanes of a warp on 32 different banks. With
  // several teams in a warp, that also needs each row to be exactly the team's runs long.
  const auto each = static_cast<unsigned>((n + team - 1) / team);
  plan.position_run = each <= 4 ? round_up(each, 2) : 2 * ((each + 1) / 2 | 1);
  plan.rank_run = round_up(each, kRanksAtOnce);
  plan.row_genes = team < kWarpThreads ? team * plan.position_run : round_up(n, kVectorGenes);

  const unsigned teams = block / team;
  const unsigned groups = plan.within_warp() ? block / kWarpThreads : 1;
  plan.group_words =
      plan.within_warp() ? 2 * plan.flag_words() * kWarpThreads : round_up(teams * (n / 32 + 1), 2);
  plan.scratch_bytes =
      round_up(teams * plan.row_genes * sizeof(Gene) + groups * plan.group_words * sizeof(unsigned),
               kVectorBytes);
  plan.scratch_in_shared = true;

  plan.flags_offset = round_up((n + 1) * job_bytes(format), kVectorBytes);
  plan.ranks_offset =
      plan.flags_offset + (plan.within_warp() ? round_up(n * sizeof(BySide), kVectorBytes) : 0);
  plan.table_bytes = plan.ranks_offset + plan.rank_run * team * sizeof(BySide);
  plan.shared_table_bytes = plan.table_bytes;
  return plan;
}

/// Sets the number of blocks. False unless they fit, and reach half of the card's occupancy.
bool fit_to(const Card& card, RowPlan& plan) {
  const unsigned used = plan.shared_bytes() + (plan.within_warp() ? 0 : kExchangeBytes);
  const unsigned by_shared =
      card.shared_bytes / round_up(std::max(used + card.reserved_shared_bytes, 1U), 256);
  const unsigned resident = std::min(by_shared, kMostBlockThreads / plan.block_threads);
  plan.most_blocks = card.multiprocessors * resident;
  return plan.shared_bytes() <= plan.shared_limit &&
         2 * resident * plan.block_threads >= card.threads;
}

/// In the smallest block that fits, since small blocks spread more evenly over a card.
std::optional<RowPlan> all_in_shared(std::size_t n, JobFormat format, unsigned team,
                                     const Card& card) {
  for (unsigned block = std::max(team, 256U); block <= kMostBlockThreads; block *= 2) {
    if (RowPlan plan = lay_out(n, format, team, block, card); fit_to(card, plan)) return plan;
  }
  return std::nullopt;
}

/// The ranks leave shared memory first, since they are read in order. Then the jobs, then the row.
RowPlan partly_in_global(std::size_t n, JobFormat format, const Card& card) {
  for (const unsigned block : {kMostBlockThreads / 2, kMostBlockThreads}) {
    RowPlan plan = lay_out(n, format, block, block, card);
    plan.shared_table_bytes = plan.ranks_offset;
    if (fit_to(card, plan)) return plan;
  }
  // Packing saves nothing in global memory, and would take another copy of each kernel.
  RowPlan plan =
      lay_out(n, std::max(format, JobFormat::kNarrow), kMostBlockThreads, kMostBlockThreads, card);
  plan.shared_table_bytes = 0;
  plan.scratch_in_shared = fit_to(card, plan);
  fit_to(card, plan);
  return plan;
}

template <class T>
void put(std::vector<std::byte>& bytes, std::size_t offset, std::size_t index, const T& value) {
  std::memcpy(&bytes[offset + index * sizeof(T)], &value, sizeof(T));
}

void put_job(std::vector<std::byte>& bytes, std::size_t index, const Job& job, JobFormat format) {
  if (format == JobFormat::kWide) return put(bytes, 0, index, WideJob{job.p, job.alpha, job.beta});
  if (format == JobFormat::kPacked) {
    return put(bytes, 0, index,
               PackedJob{static_cast<std::uint32_t>(job.p | job.alpha << 16 | job.beta << 24)});
  }
  put(bytes, 0, index,
      NarrowJob{static_cast<std::int32_t>(job.p), static_cast<std::uint16_t>(job.alpha),
                static_cast<std::uint16_t>(job.beta)});
}

}  // namespace

std::vector<RowPlan> plan_rows(const Problem& problem, const Card& card, unsigned smallest_team) {
  constexpr std::size_t kFewestGenesEach = 8;  // With fewer, the scans outweigh the work.
  const std::size_t n = problem.size();
  const JobFormat format = format_for(problem);
  std::vector<RowPlan> plans;
  for (unsigned team = smallest_team; team <= kMostBlockThreads; team *= 2) {
    if (!plans.empty() && (team > kWarpThreads || team * kFewestGenesEach > n)) break;
    if (const auto plan = all_in_shared(n, format, team, card)) plans.push_back(*plan);
  }
  if (plans.empty()) plans.push_back(partly_in_global(n, format, card));
  return plans;
}

std::size_t choose_plan(const std::vector<RowPlan>& plans, std::size_t individuals,
                        const Card& card) {
  const char* const asked = std::getenv("MEGA_CUDA_TEAM");
  const std::size_t filling = std::size_t{card.multiprocessors} * kMostBlockThreads / 2;
  const auto large_enough = [&](const RowPlan& plan) {
    return asked != nullptr ? plan.team_threads() >= std::strtoul(asked, nullptr, 10)
                            : individuals * plan.team_threads() >= filling;
  };
  return static_cast<std::size_t>(std::find_if(plans.begin(), plans.end() - 1, large_enough) -
                                  plans.begin());
}

std::vector<std::byte> pack_tables(const Problem& problem, const RowPlan& plan) {
  std::vector<std::byte> bytes(plan.table_bytes);
  for (std::size_t i = 0; i < problem.size(); ++i)
    put_job(bytes, i, problem.jobs()[i], plan.format);

  const RatioOrders orders(problem);
  std::vector<BySide> flags(problem.size());
  for (std::size_t rank = 0; rank < problem.size(); ++rank) {
    const std::size_t member = rank / plan.rank_run;
    const std::size_t step = rank % plan.rank_run;
    put(bytes, plan.ranks_offset,
        (step / kRanksAtOnce * plan.team_threads() + member) * kRanksAtOnce + step % kRanksAtOnce,
        BySide{orders.early[rank], orders.tardy[rank]});
    // A warp's flags are [side][word][lane], so that each lane reads its own from its own bank.
    const auto bit = [&](std::size_t side) {
      const std::size_t word = (side * plan.flag_words() + step / 32) * kWarpThreads + member;
      return static_cast<std::uint16_t>(word * sizeof(unsigned) << 5 | step % 32);
    };
    flags[orders.early[rank]].early = bit(0);
    flags[orders.tardy[rank]].tardy = bit(1);
  }
  if (plan.within_warp())
    std::memcpy(&bytes[plan.flags_offset], flags.data(), flags.size() * sizeof(BySide));
  return bytes;
}

}  // namespace mega::cuda
