// The kernels of a GeneralProblem. The best timing and the sort are sequential, so each thread
// takes a whole row, and runs the same code as a thread of the CPU.

#include "check.hpp"
#include "ga/fingerprint.hpp"
#include "ga/roulette.hpp"
#include "general/rows.hpp"
#include "grid.cuh"
#include "results.cuh"

namespace mega::cuda {

/// For each multiprocessor: half the threads of the largest, which allows 64 registers. 64-bit
/// numbers would spill from those, so they get 80, and a plant gets 128.
template <class Steps>
constexpr unsigned kBlocksEach = (Steps::kIsPlant                       ? 512
                                  : sizeof(typename Steps::Number) == 4 ? 1024
                                                                        : 768) /
                                 kGeneralBlockThreads;

/// A thread's array, woven into those of its warp: lanes at the same index share sectors.
template <class T>
class Interleaved {
 public:
  /// Each thread has `size` items of `all`.
  __device__ Interleaved(T* all, std::size_t size)
      : all_(all),
        first_(item_index() / kWarpThreads * static_cast<unsigned>(size) * kWarpThreads +
               item_index() % kWarpThreads) {}

  MEGA_PORTABLE T& operator[](unsigned i) const { return all_[first_ + i * kWarpThreads]; }

 private:
  T* all_;          ///< The same for all threads, so it takes no registers.
  unsigned first_;  ///< Scratch memory is far smaller than 2³² items.
};

template <class Steps>
__device__ ga::Operators<Steps, Interleaved> operators_of(const GeneralContext<Steps>& context) {
  const unsigned n = context.n;
  const unsigned length = context.length;
  return {{context.steps,
           n,
           length,
           {context.rows, length},
           {context.ends, length},
           {context.points, timing::most_breakpoints(n)}},
          {context.marks, ga::most_marks(n, length - n + 1)}};
}

/// Calls copy(row) with the row at number `first` of a caller's matrix, in the type of its numbers.
template <class Copy>
__device__ void with_row(const void* matrix, unsigned number_bytes, std::size_t first, Copy copy) {
  void* const numbers = const_cast<void*>(matrix);
  if (number_bytes == sizeof(Gene)) return copy(static_cast<Gene*>(numbers) + first);
  if (number_bytes == sizeof(unsigned)) return copy(static_cast<unsigned*>(numbers) + first);
  copy(static_cast<std::uint64_t*>(numbers) + first);
}

template <class Steps>
__global__ void __launch_bounds__(kGeneralBlockThreads, kBlocksEach<Steps>)
    evaluate_general_rows(const __grid_constant__ GeneralContext<Steps> context,
                          const __grid_constant__ DeviceBatch batch, std::uint64_t* bad_row) {
  if (item_index() >= context.threads) return;
  const auto operators = operators_of(context);
  const Interleaved<Gene> row = operators.evaluation.row;
  for (std::size_t i = item_index(); i < batch.count; i += context.threads) {
    with_row(batch.sequences, batch.number_bytes, i * context.length, [&](const auto* given) {
      // Too large a number is no job.
      for (unsigned k = 0; k < context.length; ++k)
        row[k] = static_cast<Gene>(std::min<std::uint64_t>(given[k], +kMaxGenes));
    });
    const bool valid = batch.trusted || operators.is_permutation();
    const ga::Score score = valid ? operators.evaluation(context.sorts) : ga::Score{kNoCost, 0};
    with_row(batch.sorted, batch.number_bytes, i * context.length, [&](auto* sorted) {
      for (unsigned k = 0; k < context.length; ++k) sorted[k] = row[k];
    });
    store_number(batch.costs + i, score.cost, batch.cost_divisor);
    store_number(batch.starts + i, score.start, batch.time_divisor);
    if (!valid && bad_row != nullptr) *bad_row = i;
  }
}

template <class Steps>
__device__ void reproduce(const ga::Operators<Steps, Interleaved>& operators, const PoolView& pool,
                          unsigned stride, const ga::Draws& draws, unsigned child) {
  const ga::Spins spins = draws.spins(child / 2);
  const auto parent = [&](unsigned which) -> const Gene* {
    const unsigned rank = ga::spin(pool.wheel, pool.size, which == 0 ? spins.first : spins.second);
    return pool.rows + std::size_t{pool.members[rank].slot} * stride;
  };
  const Gene* const keep = parent(child % 2);
  if (const ga::Event event = draws.crossover(child / 2); event.happens) {
    operators.crossover(keep, parent(1 - child % 2), event);
  } else {
    operators.load(keep);
  }
  if (const ga::Event event = draws.mutation(child); event.happens) operators.mutate(event);
}

template <class Steps>
__global__ void __launch_bounds__(kGeneralBlockThreads, kBlocksEach<Steps>)
    breed_general_children(const __grid_constant__ GeneralContext<Steps> context,
                           const __grid_constant__ PoolView pool,
                           const __grid_constant__ ga::Draws launched, const ga::Range children) {
  if (pool.halted() || item_index() >= context.threads) return;
  note_beginning(pool, children);
  const auto operators = operators_of(context);
  const Interleaved<Gene> row = operators.evaluation.row;

  for (unsigned child = children.first + item_index(); child < children.end();
       child += context.threads) {
    // Read for each child, so that no register holds it through the evaluation.
    ga::Draws draws = launched;
    if (pool.queue != nullptr) draws.generation = pool.queue->first + pool.queue->finished;
    if (draws.generation == 0) {
      draws.shuffle(child, row, context.length);
      operators.leave_barred_machines();
    } else {
      reproduce(operators, pool, context.stride, draws, child);
    }
    const ga::Score score = operators.evaluation(context.sorts);

    const std::size_t slot = pool.spare[child];
    std::uint64_t sum = 0;
    for (unsigned i = 0; i < context.length; ++i) {
      const Gene gene = row[i];
      pool.rows[slot * context.stride + i] = gene;
      sum += ga::fingerprint_term(i, gene);
    }
    pool.timings[slot] = {score.start, 0};
    pool.children[child] = {child, ga::fold_fingerprint(sum), score.cost};
  }
  if (threadIdx.x % kWarpThreads == 0) note_end(pool);
}

template <class Steps>
unsigned blocks_for(const GeneralContext<Steps>& context, std::size_t rows) {
  return blocks_of(static_cast<unsigned>(std::min<std::size_t>(rows, context.threads)),
                   kGeneralBlockThreads);
}

template <class Steps>
void GeneralContext<Steps>::launch_evaluate(const DeviceBatch& batch, std::uint64_t* bad_row,
                                            cudaStream_t stream) const {
  evaluate_general_rows<<<blocks_for(*this, batch.count), kGeneralBlockThreads, 0, stream>>>(
      *this, batch, bad_row);
  check(cudaGetLastError(), "launching the evaluation");
}

template <class Steps>
void GeneralContext<Steps>::launch_breed(const PoolView& pool, const ga::Draws& draws,
                                         ga::Range children, cudaStream_t stream) const {
  breed_general_children<<<blocks_for(*this, children.count), kGeneralBlockThreads, 0, stream>>>(
      *this, pool, draws, children);
  check(cudaGetLastError(), "launching the breeding");
}

template struct GeneralContext<timing::IdenticalMachines<std::int32_t>>;
template struct GeneralContext<timing::IdenticalMachines<std::int64_t>>;
template struct GeneralContext<timing::Plant<std::int64_t>>;

}  // namespace mega::cuda
