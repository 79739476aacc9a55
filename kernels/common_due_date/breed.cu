// Roulette, crossover, evaluation and mutation in one launch: a child stays in shared memory from
// its parents' rows to its own.

#include <utility>

#include "choices.cuh"
#include "common_due_date/crossover.cuh"
#include "common_due_date/evaluation.cuh"
#include "launch.hpp"
#include "results.cuh"

namespace mega::cuda {

template <class RowType>
__device__ void store_score(const RowType& row, const PoolView& pool, unsigned child,
                            const Score& score) {
  if (row.team.member != 0) return;
  pool.timings[pool.spare[child]] = {score.start, score.early};
  pool.children[child] = {child, 0, score.cost};
}

/// Calls make(child, active) for each child, which stores its score. Then stores its row, and at
/// last notes when the work ended.
template <class RowType, class Make>
__device__ void make_children(RowType& row, const PoolView& pool, ga::Range children, Make make) {
  row.for_each_turn(children.count, [&](unsigned first, unsigned count) {
    const bool active = row.team_in_group() < count;
    const unsigned child = children.first + first + (active ? row.team_in_group() : 0);
    make(child, active);
    const std::uint32_t fingerprint = row.fingerprint();
    if (active) row.store(pool.rows + std::size_t{pool.spare[child]} * row.context.stride);
    if (active && row.team.member == 0) pool.children[child].fingerprint = fingerprint;
    RowType::Team::sync();
  });
  __syncthreads();
  if (threadIdx.x == 0) note_end(pool);
}

/// The team draws all the swap targets into the row; one member then makes the swaps.
template <class RowType>
__device__ void shuffle_row(RowType& row, const ga::Draws& draws, unsigned child) {
  constexpr unsigned kWords = ga::Draws::kWordsPerBlock;
  const unsigned n = row.context.n;
  row.team.for_each(0, round_up(n, kVectorGenes) / kWords, [&](unsigned block) {
    const philox4x32_ctr_t words = draws.shuffle_block(child, block);
    for (unsigned word = 0; word < kWords; ++word) {
      const unsigned i = block * kWords + word;
      row.genes[i] = static_cast<Gene>(i < n ? below(words.v[word], i + 1) : 0);
    }
  });
  RowType::Team::sync();
#pragma unroll 4
  for (unsigned i = 0; row.team.member == 0 && i < n; ++i) {
    const unsigned j = row.genes[i];
    row.genes[i] = row.genes[j];
    row.genes[j] = static_cast<Gene>(i);
  }
  RowType::Team::sync();
}

template <class RowType>
__global__ void __launch_bounds__(kMostBlockThreads)
    random_children(const __grid_constant__ RowContext context,
                    const __grid_constant__ PoolView pool, const __grid_constant__ ga::Draws draws,
                    const ga::Range children) {
  note_beginning(pool, children);
  RowType row(context);
  make_children(row, pool, children, [&](unsigned child, bool active) {
    shuffle_row(row, draws, child);
    const Score score = Evaluation<RowType>::evaluate(row, active);
    if (active) store_score(row, pool, child, score);
  });
}

template <class RowType>
__global__ void __launch_bounds__(kMostBlockThreads)
    breed_children(const __grid_constant__ RowContext context,
                   const __grid_constant__ PoolView pool, ga::Draws draws,
                   const ga::Range children) {
  using Team = typename RowType::Team;
  if (pool.halted()) return;
  if (pool.queue != nullptr) draws.generation = pool.queue->first + pool.queue->finished;
  note_beginning(pool, children);
  RowType row(context);

  make_children(row, pool, children, [&](unsigned child, bool active) {
    const Choices choices(pool, draws, child);
    row.load(pool.rows + choices.parent(child % 2) * context.stride);
    const ga::Event event = choices.crossover();
    const ga::CutPoints cut = event.positions(pool.timings[choices.parent(0)].early, context.n);
    crossover(row, pool.rows + choices.parent(1 - child % 2) * context.stride,
              event.happens ? Run{cut.first, cut.last + 1} : Run{0, 0});

    // A loop of one or two turns keeps a single copy of the evaluation in the instruction cache.
    // Each turn stores the score, so that no register has to hold it through the next.
#pragma unroll 1
    for (bool first_turn = true;; first_turn = false) {
      const Score score = Evaluation<RowType>::evaluate(row, active);
      if (active) store_score(row, pool, child, score);
      const ga::Event mutation = choices.mutation();
      active = active && first_turn && mutation.happens;
      if (!Team::any(active)) return;
      Team::sync();
      if (active && row.team.member == 0) {
        const ga::CutPoints at = mutation.positions(score.early, context.n);
        std::swap(row.genes[at.first], row.genes[at.last]);
        atomicAdd(&pool.totals->mutations, 1);
      }
      Team::sync();
    }
  });
}

void launch_breed(const RowContext& context, const PoolView& pool, const ga::Draws& draws,
                  ga::Range children, cudaStream_t stream) {
  const auto kernel_of = [&]<class RowType>(std::type_identity<RowType>) {
    return draws.generation == 0 ? &random_children<RowType> : &breed_children<RowType>;
  };
  launch_rows(kernel_of, context, children.count, stream, pool, draws, children);
}

}  // namespace mega::cuda
