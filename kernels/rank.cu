// Ranking. The members are in order already, so only the children are sorted: by tiles, and then by
// merging sorted runs. In a merge every item finds its place by a binary search in each other run.
//
// No device-wide algorithm of CUB or Thrust is used, here or elsewhere. They ask for programmatic
// dependent launch on sm_90 and later, and code built from compute_75 lacks the wait that must go
// with it: DeviceMergeSort does so in CCCL 2.8 and 3.0, DeviceScan and DeviceRadixSort in 3.5.

#include <thrust/binary_search.h>
#include <thrust/execution_policy.h>

#include <cub/block/block_merge_sort.cuh>
#include <utility>

#include "check.hpp"
#include "grid.cuh"
#include "launch.hpp"

namespace mega::cuda {

constexpr unsigned kTileItems = 4;
constexpr unsigned kTile = kItemBlockThreads * kTileItems;
/// Up to this many tiles go straight into the merge with the members, which saves launches.
constexpr unsigned kMostUnmergedTiles = 16;
/// How many runs one pass merges into one.
constexpr unsigned kMergeWidth = 4;

struct ByRank {
  __device__ bool operator()(const ga::Member& a, const ga::Member& b) const {
    return ga::ranks_before(a, b);
  }
};

/// Consecutive sorted runs of `length` items; the last may be shorter.
struct SortedRuns {
  const ga::Member* items;
  unsigned count;
  unsigned length;

  /// How many items rank before `item`, which stands at `position` among them. Ties go to the
  /// earlier position, and an item from elsewhere stands before (−1) or after (count) them all.
  [[nodiscard]] __device__ unsigned ahead_of(const ga::Member& item, int position) const {
    unsigned ahead = 0;
    for (unsigned first = 0; first < count; first += length) {
      const ga::Member* const begin = items + first;
      const ga::Member* const end = begin + min(length, count - first);
      const ga::Member* place = items + position;
      if (position < static_cast<int>(first)) {
        place = thrust::lower_bound(thrust::seq, begin, end, item, ByRank{});
      } else if (place >= end) {
        place = thrust::upper_bound(thrust::seq, begin, end, item, ByRank{});
      }
      ahead += static_cast<unsigned>(place - begin);
    }
    return ahead;
  }
};

/// `sorted` may be `children`.
__global__ void __launch_bounds__(kItemBlockThreads)
    sort_tiles(const ga::Member* children, ga::Member* sorted, unsigned count) {
  using Sort = cub::BlockMergeSort<ga::Member, kItemBlockThreads, kTileItems>;
  __shared__ Sort::TempStorage storage;
  const unsigned first = item_index() * kTileItems;
  ga::Member items[kTileItems];  // NOLINT(modernize-avoid-c-arrays): CUB takes no other.
  for (unsigned i = 0; i < kTileItems; ++i) {
    items[i] = first + i < count ? children[first + i] : ga::Member{0, 0, kCostLimit};
  }
  Sort(storage).StableSort(items, ByRank{});
  for (unsigned i = 0; i < kTileItems; ++i) {
    if (first + i < count) sorted[first + i] = items[i];
  }
}

/// Merges each group of kMergeWidth runs into one.
__global__ void __launch_bounds__(kItemBlockThreads)
    merge_runs(const SortedRuns runs, ga::Member* merged) {
  const unsigned index = item_index();
  if (index >= runs.count) return;
  const unsigned group_length = kMergeWidth * runs.length;
  const unsigned first = index / group_length * group_length;
  const SortedRuns group{runs.items + first, min(group_length, runs.count - first), runs.length};
  const ga::Member item = runs.items[index];
  merged[first + group.ahead_of(item, static_cast<int>(index - first))] = item;
}

/// Members win ties against children.
__global__ void __launch_bounds__(kItemBlockThreads)
    merge_with_members(const PoolView pool, const Replacement replacement, unsigned run_length) {
  const unsigned index = item_index();
  if (pool.halted()) return;  // Sorting the old children again has done no harm.
  if (index == 0) pool.totals->cost_high = pool.totals->cost_low = pool.totals->distinct = 0;
  if (index >= replacement.members + replacement.children) return;
  const SortedRuns members{pool.members, replacement.members, replacement.members};
  const SortedRuns children{pool.children, replacement.children, run_length};

  const int child = static_cast<int>(index - replacement.members);  // Negative for a member.
  ga::Member candidate = child < 0 ? pool.members[index] : pool.children[child];
  const unsigned rank =
      members.ahead_of(candidate, static_cast<int>(index)) + children.ahead_of(candidate, child);
  if (child >= 0) candidate.slot = pool.spare[candidate.slot];
  pool.merged[rank] = candidate;
}

void launch_rank(const PoolView& pool, const Replacement& replacement, cudaStream_t stream) {
  const unsigned count = replacement.children;
  unsigned passes = 0;
  if (count > kMostUnmergedTiles * kTile) {
    for (unsigned length = kTile; length < count; length *= kMergeWidth) ++passes;
  }
  // The passes go back and forth between two arrays, and the last must end in `children`.
  ga::Member* sorted = passes % 2 == 0 ? pool.children : pool.merged;
  ga::Member* other = passes % 2 == 0 ? pool.merged : pool.children;
  sort_tiles<<<blocks_of(count, kTile), kItemBlockThreads, 0, stream>>>(pool.children, sorted,
                                                                        count);
  unsigned length = kTile;
  for (unsigned pass = 0; pass < passes; ++pass, length *= kMergeWidth) {
    merge_runs<<<blocks_of(count), kItemBlockThreads, 0, stream>>>({sorted, count, length}, other);
    std::swap(sorted, other);
  }
  merge_with_members<<<blocks_of(replacement.members + count), kItemBlockThreads, 0, stream>>>(
      pool, replacement, length);
  check(cudaGetLastError(), "launching the ranking");
}

}  // namespace mega::cuda
