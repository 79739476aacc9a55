// Roulette, crossover, evaluation and mutation in one launch: a child stays in shared memory from
// its parents' rows to its own.

#include <utility>

#include "check.hpp"
#include "evaluation.cuh"
#include "ga/roulette.hpp"
#include "launch.hpp"

namespace mega::cuda {

/// The team draws all the swap targets into the row; one member then makes the swaps.
template <class RowType>
__device__ void shuffle_row(RowType& row, const ga::Draws& draws, unsigned child) {
  using Team = typename RowType::Team;
  constexpr unsigned kWords = ga::Draws::kWordsPerBlock;
  const unsigned n = row.problem.n;
  Team::sync();
  RowType::for_each(0, (n + kWords - 1) / kWords, [&](unsigned block) {
    const philox4x32_ctr_t words = draws.shuffle_block(child, block);
    for (unsigned word = 0; word < kWords; ++word) {
      const unsigned i = block * kWords + word;
      if (i < n) row.genes[i] = static_cast<Gene>(ga::below(words.v[word], i + 1));
    }
  });
  Team::sync();
  for (unsigned i = 0; Team::member() == 0 && i < n; ++i) {
    const unsigned j = row.genes[i];
    row.genes[i] = row.genes[j];
    row.genes[j] = static_cast<Gene>(i);
  }
  Team::sync();
}

/// Gives the row the middle of `donor`. The middle that it gives away first serves as the list of
/// missing jobs, compacted in place.
template <class RowType>
__device__ void crossover(RowType& row, const Gene* donor, ga::CutPoints cut) {
  using Team = typename RowType::Team;
  const unsigned end = cut.last + 1;
  Gene* const genes = row.genes;
  row.mark(donor, cut.first, end);

  Gene job = 0;
  RowType::template compact</*kInPlace=*/true>(
      cut.first, end, cut.first, [&](unsigned i) { return !row.marked(job = genes[i]); },
      [&](unsigned /*i*/, unsigned rank) { genes[rank] = job; });
  Team::sync();

  const auto twice = [&](unsigned i) { return row.marked(genes[i]); };
  const auto repair = [&](unsigned i, unsigned rank) { genes[i] = genes[rank]; };
  const unsigned next = RowType::compact(0, cut.first, cut.first, twice, repair);
  RowType::compact(end, row.problem.n, next, twice, repair);
  Team::sync();

  RowType::for_each(cut.first, end, [&](unsigned i) { genes[i] = donor[i]; });
  Team::sync();
}

template <class RowType>
__device__ void store_child(const RowType& row, const PoolView& pool, unsigned child,
                            const Score& score) {
  const unsigned slot = pool.spare[child];
  row.store(pool.rows + std::size_t{slot} * row.problem.stride);
  const std::uint32_t fingerprint = row.fingerprint();
  if (RowType::Team::member() != 0) return;
  pool.timings[slot] = score.timing;
  pool.children[child] = {child, fingerprint, score.cost};
}

template <class RowType>
__global__ void __launch_bounds__(kRowBlockThreads, 2)
    random_children(const __grid_constant__ RowContext context, const PoolView pool,
                    const ga::Draws draws, const ga::Range children) {
  RowType row(context);
  Evaluation<RowType> evaluate(row);
  RowType::for_each_individual(children.count, [&](unsigned i) {
    shuffle_row(row, draws, children.first + i);
    store_child(row, pool, children.first + i, evaluate());
  });
}

template <class RowType>
__global__ void __launch_bounds__(kRowBlockThreads, 2)
    breed_children(const __grid_constant__ RowContext context, const PoolView pool,
                   const ga::Draws draws, const ga::Range children) {
  using Team = typename RowType::Team;
  const unsigned n = context.problem.n;
  const std::size_t stride = context.problem.stride;
  RowType row(context);
  Evaluation<RowType> evaluate(row);

  RowType::for_each_individual(children.count, [&](unsigned i) {
    const unsigned child = children.first + i;
    const ga::Spins spins = draws.spins(child / 2);
    const unsigned first = pool.members[ga::spin(pool.wheel, pool.size, spins.first)].slot;
    const unsigned second = pool.members[ga::spin(pool.wheel, pool.size, spins.second)].slot;

    row.load(pool.rows + (child % 2 == 0 ? first : second) * stride);
    if (const ga::Event event = draws.crossover(child / 2); event.happens) {
      crossover(row, pool.rows + (child % 2 == 0 ? second : first) * stride,
                event.positions(pool.timings[first].early, n));
    }

    // A loop of one or two turns keeps a single copy of the evaluation in the instruction cache.
    Score score;
#pragma unroll 1
    for (bool mutated = false;; mutated = true) {
      score = evaluate();
      const ga::Event mutation = draws.mutation(child);
      if (mutated || !mutation.happens) break;
      Team::sync();
      if (Team::member() == 0) {
        const ga::CutPoints at = mutation.positions(score.timing.early, n);
        std::swap(row.genes[at.first], row.genes[at.last]);
        atomicAdd(&pool.totals->mutations, 1);
      }
      Team::sync();
    }
    store_child(row, pool, child, score);
  });
}

void launch_breed(const RowContext& context, const PoolView& pool, const ga::Draws& draws,
                  ga::Range children, cudaStream_t stream) {
  const RowPlan& plan = context.plan;
  with_row_type(plan, [&](auto type) {
    using RowType = typename decltype(type)::type;
    const auto kernel = draws.generation == 0 ? random_children<RowType> : breed_children<RowType>;
    kernel<<<plan.blocks_for(children.count), kRowBlockThreads, plan.shared_bytes, stream>>>(
        context, pool, draws, children);
  });
  check(cudaGetLastError(), "launching the breeding");
}

}  // namespace mega::cuda
