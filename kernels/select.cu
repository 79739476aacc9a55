// Selection and the roulette wheel: a scan of who is preferred, a scatter, and a scan of fitness.
// A small population takes all three in one block, since launches set its pace.

#include <thrust/iterator/counting_iterator.h>
#include <thrust/iterator/transform_iterator.h>

#include <algorithm>
#include <cub/block/block_reduce.cuh>
#include <cub/block/block_scan.cuh>
#include <cub/device/device_scan.cuh>

#include "check.hpp"
#include "ga/roulette.hpp"
#include "grid.cuh"
#include "launch.hpp"

namespace mega::cuda {

constexpr unsigned kSoloThreads = 1024;
constexpr unsigned kMostSoloCandidates = 8 * kSoloThreads;

__device__ bool is_original(const ga::Member* merged, unsigned rank) {
  const ga::Member before =
      merged[rank == 0 ? 0 : rank - 1];  // Both loads need not wait for a branch.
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
  const ga::Member* members;
  const Tally* tally;
  double h;

  __device__ std::uint64_t operator()(unsigned rank) const {
    return ga::Fitness(h, {tally->cost_high, tally->cost_low})(members[rank].cost);
  }
};

/// What survivors add to the tally.
struct Share {
  ga::CostSum sum;
  unsigned distinct;

  __device__ Share operator+(const Share& other) const {
    return {sum + other.sum, distinct + other.distinct};
  }
};

/// Makes a candidate a member, or its row spare.
__device__ Share settle_candidate(const PoolView& pool, const Round& round, unsigned rank) {
  const unsigned candidates = round.members + round.children;
  const ga::Quota quota = ga::Quota::share(round.survivors, pool.preferred[candidates - 1]);
  const unsigned before = rank == 0 ? 0 : pool.preferred[rank - 1];
  const unsigned place = quota.survivors_before(rank, before);
  const ga::Member candidate = pool.merged[rank];
  if (rank == 0) pool.tally->best = candidate.cost;
  if (!quota.admits(rank, before, pool.preferred[rank] != before)) {
    pool.spare[rank - place] = candidate.slot;
    return {};
  }
  pool.members[place] = candidate;
  return {ga::CostSum::of(candidate.cost), is_original(pool.merged, rank) ? 1U : 0U};
}

template <unsigned kThreads>
__device__ void add_to_tally(Tally* tally, const Share& own) {
  using Reduce = cub::BlockReduce<Share, kThreads>;
  __shared__ typename Reduce::TempStorage storage;
  const Share block = Reduce(storage).Reduce(own, ::cuda::std::plus<>{});
  if (threadIdx.x != 0) return;
  atomicAdd(&tally->cost_high, block.sum.high);
  atomicAdd(&tally->cost_low, block.sum.low);
  atomicAdd(&tally->distinct, block.distinct);
}

__global__ void __launch_bounds__(kItemBlockThreads)
    select_survivors(const PoolView pool, const Round round) {
  const unsigned rank = item_index();
  const bool valid = rank < round.members + round.children;
  add_to_tally<kItemBlockThreads>(pool.tally,
                                  valid ? settle_candidate(pool, round, rank) : Share{});
}

template <class T, class Term>
__device__ void scan_in_block(Term term, unsigned count, T* sums) {
  using Scan = cub::BlockScan<T, kSoloThreads, cub::BLOCK_SCAN_WARP_SCANS>;
  __shared__ typename Scan::TempStorage storage;
  T carry = 0;
  for (unsigned base = 0; base < count; base += kSoloThreads) {
    const unsigned i = base + threadIdx.x;
    T sum = 0;
    T total = 0;
    Scan(storage).InclusiveSum(i < count ? term(i) : T{}, sum, total);
    if (i < count) sums[i] = carry + sum;
    carry += total;
    __syncthreads();
  }
}

__global__ void __launch_bounds__(kSoloThreads)
    select_and_weigh(const PoolView pool, const Round round) {
  const unsigned candidates = round.members + round.children;
  scan_in_block(Preferred{pool.merged, round.keep_copies}, candidates, pool.preferred);
  Share own{};
  for (unsigned rank = threadIdx.x; rank < candidates; rank += kSoloThreads) {
    own = own + settle_candidate(pool, round, rank);
  }
  add_to_tally<kSoloThreads>(pool.tally, own);
  __syncthreads();
  scan_in_block(MemberFitness{pool.members, pool.tally, round.h}, round.survivors, pool.wheel);
}

/// With no memory in `workspace`, only sets its size.
template <class T, class Term>
void scan_on_device(Workspace& workspace, Term term, unsigned count, T* sums, cudaStream_t stream) {
  const auto terms = thrust::make_transform_iterator(thrust::counting_iterator<unsigned>(0), term);
  check(
      cub::DeviceScan::InclusiveSum(workspace.memory, workspace.bytes, terms, sums, count, stream),
      "scanning the population");
}

std::size_t select_workspace_bytes(std::uint32_t size) {
  Workspace for_preferred{};
  Workspace for_wheel{};
  scan_on_device<std::uint32_t>(for_preferred, Preferred{}, 2 * size, nullptr, nullptr);
  scan_on_device<std::uint64_t>(for_wheel, MemberFitness{}, size, nullptr, nullptr);
  return std::max(for_preferred.bytes, for_wheel.bytes);
}

void launch_select(const PoolView& pool, const Round& round, Workspace workspace,
                   cudaStream_t stream) {
  const unsigned candidates = round.members + round.children;
  if (candidates <= kMostSoloCandidates) {
    select_and_weigh<<<1, kSoloThreads, 0, stream>>>(pool, round);
    check(cudaGetLastError(), "launching the selection");
    return;
  }
  scan_on_device(workspace, Preferred{pool.merged, round.keep_copies}, candidates, pool.preferred,
                 stream);
  select_survivors<<<blocks_of(candidates), kItemBlockThreads, 0, stream>>>(pool, round);
  check(cudaGetLastError(), "launching the selection");
  scan_on_device(workspace, MemberFitness{pool.members, pool.tally, round.h}, round.survivors,
                 pool.wheel, stream);
}

}  // namespace mega::cuda
