// Ranking. The members are in order already, so only the children are sorted, into one or more
// runs; then every candidate finds its own rank by a binary search in each other run.

#include <thrust/binary_search.h>
#include <thrust/execution_policy.h>

#include <cub/block/block_merge_sort.cuh>
#include <cub/device/device_merge_sort.cuh>

#include "check.hpp"
#include "grid.cuh"
#include "launch.hpp"

namespace mega::cuda {

constexpr unsigned kTileItems = 4;
constexpr unsigned kTile = kItemBlockThreads * kTileItems;
/// Up to here one launch sorts tiles and leaves the merging to the rank search. CUB's device sort
/// would take two more launches each time the number of tiles doubles.
constexpr unsigned kMostTiledChildren = 16 * kTile;

struct ByRank {
  __device__ bool operator()(const ga::Member& a, const ga::Member& b) const {
    return ga::ranks_before(a, b);
  }
};

__global__ void __launch_bounds__(kItemBlockThreads)
    sort_tiles(ga::Member* children, unsigned count) {
  using Sort = cub::BlockMergeSort<ga::Member, kItemBlockThreads, kTileItems>;
  __shared__ Sort::TempStorage storage;
  const unsigned first = item_index() * kTileItems;
  ga::Member items[kTileItems];  // NOLINT(modernize-avoid-c-arrays): CUB takes no other.
  for (unsigned i = 0; i < kTileItems; ++i) {
    items[i] = first + i < count ? children[first + i] : ga::Member{0, 0, kCostLimit};
  }
  Sort(storage).StableSort(items, ByRank{});
  for (unsigned i = 0; i < kTileItems; ++i) {
    if (first + i < count) children[first + i] = items[i];
  }
}

__global__ void __launch_bounds__(kItemBlockThreads)
    merge_runs(const PoolView pool, const Round round, unsigned run_length) {
  const unsigned index = item_index();
  if (index == 0) *pool.tally = {0, 0, pool.tally->mutations, 0, 0};
  if (index >= round.members + round.children) return;
  const bool is_child = index >= round.members;
  const unsigned own = is_child ? index - round.members : index;
  ga::Member candidate = is_child ? pool.children[own] : pool.members[own];

  // Ties go to the earlier run: the members, then the children in order.
  const auto ahead_in = [&](const ga::Member* run, unsigned length, bool earlier_run) {
    const ga::Member* end =
        earlier_run ? thrust::upper_bound(thrust::seq, run, run + length, candidate, ByRank{})
                    : thrust::lower_bound(thrust::seq, run, run + length, candidate, ByRank{});
    return static_cast<unsigned>(end - run);
  };
  unsigned rank = is_child ? ahead_in(pool.members, round.members, true) : own;
  for (unsigned first = 0; first < round.children; first += run_length) {
    const unsigned length = min(run_length, round.children - first);
    const bool holds_it = is_child && first <= own && own < first + length;
    rank +=
        holds_it ? own - first : ahead_in(pool.children + first, length, is_child && first < own);
  }
  if (is_child) candidate.slot = pool.spare[candidate.slot];
  pool.merged[rank] = candidate;
}

std::size_t rank_workspace_bytes(std::uint32_t size) {
  std::size_t bytes = 0;
  if (size <= kMostTiledChildren) return bytes;
  check(cub::DeviceMergeSort::StableSortKeys(nullptr, bytes, static_cast<ga::Member*>(nullptr),
                                             size, ByRank{}),
        "sizing the sort");
  return bytes;
}

void launch_rank(const PoolView& pool, const Round& round, Workspace workspace,
                 cudaStream_t stream) {
  const bool tiled = round.children <= kMostTiledChildren;
  if (tiled) {
    sort_tiles<<<blocks_of(round.children, kTile), kItemBlockThreads, 0, stream>>>(pool.children,
                                                                                   round.children);
    check(cudaGetLastError(), "launching the tile sort");
  } else {
    check(cub::DeviceMergeSort::StableSortKeys(workspace.memory, workspace.bytes, pool.children,
                                               round.children, ByRank{}, stream),
          "sorting the children");
  }
  merge_runs<<<blocks_of(round.members + round.children), kItemBlockThreads, 0, stream>>>(
      pool, round, tiled ? kTile : round.children);
  check(cudaGetLastError(), "launching the merge");
}

}  // namespace mega::cuda
