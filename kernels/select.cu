// Selection and the roulette wheel are two prefix sums: of who is preferred, and of fitness. Each
// block takes a chunk of the ranking. One launch sums every chunk, and the next scans it from the
// sum of those before. A small population does it all in one block, since launches set its pace.

#include <algorithm>
#include <cub/block/block_reduce.cuh>
#include <cub/block/block_scan.cuh>
#include <cuda/std/functional>

#include "check.hpp"
#include "ga/roulette.hpp"
#include "grid.cuh"
#include "launch.hpp"

namespace mega::cuda {

constexpr unsigned kSoloThreads = 1024;
constexpr unsigned kMostSoloCandidates = 8 * kSoloThreads;

__device__ bool is_original(const ga::Member* merged, unsigned rank) {
  // Neither load has to wait for a branch.
  const ga::Member before = merged[rank == 0 ? 0 : rank - 1];
  const ga::Member own = merged[rank];
  return rank == 0 || !ga::is_copy(before, own);
}

struct Preferred {
  const ga::Member* merged;
  bool keep_copies;

  __device__ std::uint32_t operator()(unsigned rank) const {
    return keep_copies || is_original(merged, rank) ? 1 : 0;
  }
};

struct MemberFitness {
  __device__ MemberFitness(const PoolView& pool, const Replacement& replacement)
      : members(pool.members),
        fitness(replacement.h, {pool.totals->cost_high, pool.totals->cost_low}) {}

  __device__ std::uint64_t operator()(unsigned rank) const { return fitness(members[rank].cost); }

  const ga::Member* members;
  ga::Fitness fitness;
};

/// What survivors add to the totals.
struct SurvivorSums {
  ga::CostSum sum;
  unsigned distinct;

  __device__ SurvivorSums operator+(const SurvivorSums& other) const {
    return {sum + other.sum, distinct + other.distinct};
  }
};

/// This block's part of `count` ranks.
template <unsigned kThreads>
class Chunk {
 public:
  explicit __device__ Chunk(unsigned count) {
    const unsigned length = blocks_of(blocks_of(count, kThreads), gridDim.x) * kThreads;
    first_ = min(blockIdx.x * length, count);
    end_ = min(first_ + length, count);
  }

  /// The sum of `own` over the block, in every thread.
  template <class T>
  static __device__ T block_sum(T own) {
    using Reduce = cub::BlockReduce<T, kThreads>;
    __shared__ typename Reduce::TempStorage storage;
    __shared__ T total;
    const T sum = Reduce(storage).Reduce(own, ::cuda::std::plus<>{});
    if (threadIdx.x == 0) total = sum;
    __syncthreads();
    return total;
  }

  /// The sum of the first `chunks` chunks, which an earlier launch left in `sums`.
  static __device__ std::uint64_t sum_of_chunks(const std::uint64_t* sums, unsigned chunks) {
    std::uint64_t own = 0;
    for (unsigned i = threadIdx.x; i < chunks; i += kThreads) own += sums[i];
    return block_sum(own);
  }

  template <class Term>
  __device__ auto sum(Term term) const {
    decltype(term(0)) own = 0;
    for (unsigned i = first_ + threadIdx.x; i < end_; i += kThreads) own += term(i);
    return block_sum(own);
  }

  /// Calls visit(rank, term(rank), `before` plus the terms of the chunk's earlier ranks).
  template <class T, class Term, class Visit>
  __device__ void scan(T before, Term term, Visit visit) const {
    using Scan = cub::BlockScan<T, kThreads, cub::BLOCK_SCAN_WARP_SCANS>;
    __shared__ typename Scan::TempStorage storage;
    for (unsigned base = first_; base < end_; base += kThreads) {
      const unsigned rank = base + threadIdx.x;
      const T own = rank < end_ ? term(rank) : T{};
      T prefix = 0;
      T total = 0;
      Scan(storage).ExclusiveSum(own, prefix, total);
      if (rank < end_) visit(rank, own, before + prefix);
      before += total;
      __syncthreads();
    }
  }

 private:
  unsigned first_;
  unsigned end_;
};

/// Makes each candidate of the chunk a member, or its row spare, and adds the members to the
/// totals.
template <unsigned kThreads>
__device__ void select_chunk(const PoolView& pool, const Replacement& replacement,
                             unsigned preferred_before, unsigned all_preferred) {
  const Chunk<kThreads> chunk(replacement.members + replacement.children);
  const ga::Quota quota = ga::Quota::of(replacement.survivors, all_preferred);
  SurvivorSums own{};
  const auto select = [&](unsigned rank, unsigned preferred, unsigned before) {
    const unsigned place = quota.survivors_before(rank, before);
    const ga::Member candidate = pool.merged[rank];
    if (rank == 0) pool.totals->best = candidate.cost;
    if (quota.admits(rank, before, preferred != 0)) {
      pool.members[place] = candidate;
      own = own +
            SurvivorSums{ga::CostSum::of(candidate.cost), is_original(pool.merged, rank) ? 1U : 0U};
    } else {
      pool.spare[rank - place] = candidate.slot;
    }
  };
  chunk.scan(preferred_before, Preferred{pool.merged, replacement.keep_copies}, select);

  const SurvivorSums block = chunk.block_sum(own);
  if (threadIdx.x != 0) return;
  atomicAdd(&pool.totals->cost_high, block.sum.high);
  atomicAdd(&pool.totals->cost_low, block.sum.low);
  atomicAdd(&pool.totals->distinct, block.distinct);
}

template <unsigned kThreads>
__device__ void weigh_chunk(const PoolView& pool, const Replacement& replacement,
                            std::uint64_t before) {
  Chunk<kThreads>(replacement.survivors)
      .scan(before, MemberFitness(pool, replacement),
            [&](unsigned rank, auto own, auto earlier) { pool.wheel[rank] = earlier + own; });
}

using ItemChunk = Chunk<kItemBlockThreads>;

__global__ void __launch_bounds__(kItemBlockThreads)
    count_preferred(const PoolView pool, const Replacement replacement) {
  if (pool.halted()) return;
  const unsigned count = ItemChunk(replacement.members + replacement.children)
                             .sum(Preferred{pool.merged, replacement.keep_copies});
  if (threadIdx.x == 0) pool.chunk_sums[blockIdx.x] = count;
}

__global__ void __launch_bounds__(kItemBlockThreads)
    select_survivors(const PoolView pool, const Replacement replacement) {
  if (pool.halted()) return;
  const auto before = static_cast<unsigned>(ItemChunk::sum_of_chunks(pool.chunk_sums, blockIdx.x));
  const auto all = static_cast<unsigned>(ItemChunk::sum_of_chunks(pool.chunk_sums, gridDim.x));
  select_chunk<kItemBlockThreads>(pool, replacement, before, all);
}

__global__ void __launch_bounds__(kItemBlockThreads)
    sum_fitness(const PoolView pool, const Replacement replacement) {
  if (pool.halted()) return;
  const std::uint64_t sum = ItemChunk(replacement.survivors).sum(MemberFitness(pool, replacement));
  if (threadIdx.x == 0) pool.chunk_sums[blockIdx.x] = sum;
}

__global__ void __launch_bounds__(kItemBlockThreads)
    build_wheel(const PoolView pool, const Replacement replacement) {
  if (pool.halted()) return;
  weigh_chunk<kItemBlockThreads>(pool, replacement,
                                 ItemChunk::sum_of_chunks(pool.chunk_sums, blockIdx.x));
}

__global__ void __launch_bounds__(kSoloThreads)
    select_and_weigh(const PoolView pool, const Replacement replacement) {
  if (pool.halted()) return;
  const unsigned preferred = Chunk<kSoloThreads>(replacement.members + replacement.children)
                                 .sum(Preferred{pool.merged, replacement.keep_copies});
  select_chunk<kSoloThreads>(pool, replacement, 0, preferred);
  __syncthreads();  // Fitness needs the totals.
  weigh_chunk<kSoloThreads>(pool, replacement, 0);
}

void launch_select(const PoolView& pool, const Replacement& replacement, cudaStream_t stream) {
  const unsigned candidates = replacement.members + replacement.children;
  if (candidates <= kMostSoloCandidates) {
    select_and_weigh<<<1, kSoloThreads, 0, stream>>>(pool, replacement);
  } else {
    const unsigned chunks = std::min(blocks_of(candidates, 2 * kItemBlockThreads), kMostChunks);
    for (const auto kernel : {count_preferred, select_survivors, sum_fitness, build_wheel}) {
      kernel<<<chunks, kItemBlockThreads, 0, stream>>>(pool, replacement);
    }
  }
  check(cudaGetLastError(), "launching the selection");
}

}  // namespace mega::cuda
