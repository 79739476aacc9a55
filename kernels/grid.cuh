#pragma once

// The launch shape of kernels that give each item one thread.

namespace mega::cuda {

inline constexpr unsigned kItemBlockThreads = 256;

__host__ __device__ constexpr unsigned blocks_of(unsigned items,
                                                 unsigned per_block = kItemBlockThreads) {
  return (items + per_block - 1) / per_block;
}

__device__ inline unsigned item_index() { return blockIdx.x * blockDim.x + threadIdx.x; }

}  // namespace mega::cuda
