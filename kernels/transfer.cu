// Moves individuals between the scattered rows of the pool and a staging area, so that the host
// reads or writes any number of them with one copy. A warp takes a row.

#include "check.hpp"
#include "grid.cuh"
#include "launch.hpp"
#include "team.cuh"

namespace mega::cuda {

__global__ void __launch_bounds__(kItemBlockThreads)
    gather_rows(const PoolView pool, unsigned stride, bool members, const ga::Range range,
                Gene* rows, RowResult* results) {
  const unsigned i = item_index() / kWarpThreads;
  if (i >= range.count) return;
  const ga::Member one = (members ? pool.members : pool.children)[range.first + i];
  const std::size_t slot = members ? one.slot : pool.spare[one.slot];
  TeamMember(kWarpThreads)
      .copy_row(pool.rows + slot * stride, rows + std::size_t{i} * stride, stride);
  if (threadIdx.x % kWarpThreads == 0) results[i] = {one.cost, pool.timings[slot].start};
}

__global__ void __launch_bounds__(kItemBlockThreads)
    scatter_rows(const PoolView pool, unsigned stride, const ga::Range children, const Gene* rows,
                 const Timing* timings) {
  const unsigned i = item_index() / kWarpThreads;
  if (i >= children.count) return;
  const std::size_t slot = pool.spare[children.first + i];
  TeamMember(kWarpThreads)
      .copy_row(rows + std::size_t{i} * stride, pool.rows + slot * stride, stride);
  if (threadIdx.x % kWarpThreads == 0) pool.timings[slot] = timings[i];
}

__global__ void __launch_bounds__(kItemBlockThreads)
    number_spare(const PoolView pool, unsigned first) {
  if (const unsigned i = item_index(); i < pool.size) pool.spare[i] = first + i;
}

void launch_gather(const PoolView& pool, std::uint32_t stride, bool members, ga::Range range,
                   Gene* rows, RowResult* results, cudaStream_t stream) {
  gather_rows<<<blocks_of(range.count * kWarpThreads), kItemBlockThreads, 0, stream>>>(
      pool, stride, members, range, rows, results);
  check(cudaGetLastError(), "launching the gather");
}

void launch_scatter(const PoolView& pool, std::uint32_t stride, ga::Range children,
                    const Gene* rows, const Timing* timings, cudaStream_t stream) {
  scatter_rows<<<blocks_of(children.count * kWarpThreads), kItemBlockThreads, 0, stream>>>(
      pool, stride, children, rows, timings);
  check(cudaGetLastError(), "launching the scatter");
}

void launch_number_spare(const PoolView& pool, std::uint32_t first, cudaStream_t stream) {
  number_spare<<<blocks_of(pool.size), kItemBlockThreads, 0, stream>>>(pool, first);
  check(cudaGetLastError(), "launching the numbering of rows");
}

}  // namespace mega::cuda
