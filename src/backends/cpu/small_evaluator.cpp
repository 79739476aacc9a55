#include "backends/cpu/small_evaluator.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

namespace mega::cpu {
namespace {

constexpr std::size_t blocks_for(std::size_t n) { return (n + 7) / 8; }
/// As few as the blocks allow, which keeps the tables in the L1 cache.
constexpr std::size_t block_ranks(std::size_t n) { return (n + blocks_for(n) - 1) / blocks_for(n); }

constexpr std::uint64_t time_of(std::uint64_t step) { return step >> 32; }
constexpr std::uint64_t weight_of(std::uint64_t step) { return step & 0xFFFFFFFF; }

}  // namespace

bool SmallEvaluator::suits(const Tables& tables, const EvaluationRules& rules) {
  return rules.v_shape && rules.start_rule == StartRule::kAlgorithm1 && tables.n <= kMostJobs &&
         !tables.steps.empty() &&
         tables.problem.total_time() *
                 (tables.problem.total_alpha() + tables.problem.total_beta()) <=
             0xFFFFFFFF;
}

SmallEvaluator::SmallEvaluator(const Tables& tables)
    : due_(tables.problem.due_date()),
      total_beta_(tables.problem.total_beta()),
      origin_(pack_step(kStepLimit - std::min(due_, kStepLimit), kStepLimit + 1 - total_beta_)) {
  for (std::size_t rank = 0; rank < tables.n; ++rank) {
    steps_[rank] = tables.steps[rank];
    rank_bits_[tables.early_order[rank]] |= std::uint64_t{1} << rank;
    rank_bits_[tables.tardy_order[rank]] |= std::uint64_t{1} << (32 + rank);
  }
  add_subsets(tables, true);
  add_subsets(tables, false);
  [&]<std::size_t... kBelow>(std::index_sequence<kBelow...>) {
    one_ = std::array{&SmallEvaluator::evaluate_row<kBelow + 1>...}[tables.n - 1];
    all_ = std::array{&SmallEvaluator::evaluate_batch<kBelow + 1>...}[tables.n - 1];
  }(std::make_index_sequence<kMostJobs>());
}

void SmallEvaluator::add_subsets(const Tables& tables, bool early) {
  const std::size_t ranks = block_ranks(tables.n);
  for (std::size_t block = 0; block < blocks_for(tables.n); ++block) {
    for (unsigned bits = 0; bits < 1U << ranks; ++bits) {
      Subset& subset = subsets_.emplace_back();
      for (std::size_t i = 0, rank = block * ranks; i < ranks && rank < tables.n; ++i, ++rank) {
        if ((bits >> i & 1) == 0) continue;
        const Gene number = (early ? tables.early_order : tables.tardy_order)[rank];
        const Job& job = tables.problem.jobs()[number];
        subset.jobs[subset.count++] = number;
        subset.cost += early ? job.p * subset.inner : job.beta * (subset.inner + job.p);
        subset.outer += early ? job.p : job.beta;
        subset.inner += early ? job.alpha : job.p;
      }
    }
  }
}

// Algorithm 1. It keeps the sums and the set of every prefix, and counts the prefixes that are too
// long and those that are too heavy.
template <std::size_t kJobs>
[[gnu::always_inline]] inline void SmallEvaluator::split(const Gene* row, Partial& partial) const {
  constexpr auto kAllRanks = static_cast<std::uint32_t>((std::uint64_t{1} << kJobs) - 1);
  std::array<std::uint64_t, kJobs + 1> sums;
  std::array<std::uint64_t, kJobs + 1> sets;
  std::uint64_t sum = sums[0] = origin_;
  std::uint64_t set = sets[0] = 0;
  std::uint64_t beyond = sum >> 31 & 1;
#pragma GCC unroll 32
  for (std::size_t i = 0; i < kJobs; ++i) {
    const std::size_t job = row[i];
    sums[i + 1] = sum += steps_[job];
    sets[i + 1] = set += rank_bits_[job];
    beyond += sum >> 31 & pack_step(1, 1);
  }
  // The whole row is always heavy enough, and the job that makes a prefix so is still taken.
  const std::size_t early = kJobs - std::max(time_of(beyond), weight_of(beyond) - 1);
  const std::uint64_t taken = sums[early] - origin_;
  partial.early = static_cast<std::uint32_t>(early);
  partial.early_time = static_cast<Time>(time_of(taken));
  partial.surplus = static_cast<Rate>(weight_of(taken)) - total_beta_;
  partial.gap = (due_ - partial.early_time) & partial.surplus >> 63;
  const std::size_t straddles = partial.gap > 0 ? 1 : 0;
  partial.straddler = kMostJobs ^ ((kMostJobs ^ row[early & -straddles]) & -straddles);
  partial.early_set = static_cast<std::uint32_t>(sets[early]);
  partial.tardy_set =
      ~static_cast<std::uint32_t>((sets[early] | rank_bits_[partial.straddler]) >> 32) & kAllRanks;
}

template <std::size_t kJobs>
[[gnu::always_inline]] inline void SmallEvaluator::sort_into_v(Partial& partial,
                                                               Gene* result) const {
  constexpr std::size_t kBlocks = blocks_for(kJobs);
  constexpr std::size_t kRanks = block_ranks(kJobs);
  std::uint32_t cost = 0;
  const auto write_side = [&](const Subset* subsets, std::uint32_t bits, Gene* out) {
    std::uint32_t inner = 0;
#pragma GCC unroll 4
    for (std::size_t block = 0; block < kBlocks; ++block) {
      const Subset& subset =
          subsets[(block << kRanks) + (bits >> block * kRanks & ((1U << kRanks) - 1))];
      const std::uint32_t count = subset.count;
      cost += subset.cost + subset.outer * inner;
      inner += subset.inner;
      std::memcpy(out, subset.jobs.data(), sizeof subset.jobs);
      out += count;
    }
    return Rate{inner};
  };
  const Partial own = partial;
  const Subset* const subsets = subsets_.data();
  const Rate early_alpha = write_side(subsets, own.early_set, result);
  result[own.early] = static_cast<Gene>(own.straddler);
  write_side(subsets + (kBlocks << kRanks), own.tardy_set,
             result + own.early + (own.gap > 0 ? 1 : 0));
  // A straddler pushes both sides away from the due date. Without one, both factors are 0.
  const Time overhang = static_cast<Time>(time_of(steps_[own.straddler])) - own.gap;
  partial.cost = cost + own.gap * early_alpha + overhang * (early_alpha - own.surplus);
}

// The second Algorithm 1, which can only stop sooner than the first.
[[gnu::always_inline]] inline Score SmallEvaluator::walk_back(const Partial& partial,
                                                              const Gene* result) const {
  Score score{partial.cost, due_ - partial.early_time - partial.gap, partial.early};
  for (Rate surplus = partial.surplus; score.early > 0; --score.early) {
    const std::uint64_t last = steps_[result[score.early - 1]];
    surplus -= static_cast<Rate>(weight_of(last));
    if (surplus < 0) break;
    score.start += static_cast<Time>(time_of(last));
    score.cost -= static_cast<Time>(time_of(last)) * surplus;
  }
  return score;
}

template <std::size_t kJobs>
Score SmallEvaluator::evaluate_row(const Gene* row, Gene* result) const {
  Partial partial;
  split<kJobs>(row, partial);
  sort_into_v<kJobs>(partial, result);
  return walk_back(partial, result);
}

// One row's steps are a long chain of dependent loads. Taking each step for a group of rows lets
// the processor overlap the chains.
template <std::size_t kJobs>
std::optional<std::size_t> SmallEvaluator::evaluate_batch(const BatchView& batch) const {
  constexpr std::size_t kGroup = 32;
  const auto is_permutation = [&](const Gene* row) {
    std::uint64_t seen = 0;
    for (std::size_t i = 0; i < kJobs; ++i)
      seen |= rank_bits_[std::min<std::size_t>(row[i], kMostJobs)];
    return static_cast<std::uint32_t>(seen) == (std::uint64_t{1} << kJobs) - 1;
  };
  std::array<Partial, kGroup> partials;
  std::array<std::array<Gene, kJobs + 8>, kGroup> results;
  for (std::size_t first = 0; first < batch.count; first += kGroup) {
    const BatchView group = batch.part(first, std::min(kGroup, batch.count - first), kJobs);
    std::size_t good = group.trusted ? group.count : 0;
    while (good < group.count && is_permutation(group.sequences + good * kJobs)) ++good;
    for (std::size_t i = 0; i < good; ++i) split<kJobs>(group.sequences + i * kJobs, partials[i]);
    for (std::size_t i = 0; i < good; ++i) sort_into_v<kJobs>(partials[i], results[i].data());
    for (std::size_t i = 0; i < good; ++i) {
      const Score score = walk_back(partials[i], results[i].data());
      std::memcpy(group.sorted + i * kJobs, results[i].data(), kJobs * sizeof(Gene));
      group.costs[i] = score.cost;
      group.starts[i] = score.start;
    }
    if (good < group.count) return first + good;
  }
  return std::nullopt;
}

}  // namespace mega::cpu
