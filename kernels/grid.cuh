#pragma once

// The shapes of launches.

#include "check.hpp"

namespace mega::cuda {

/// For kernels that give each item one thread.
inline constexpr unsigned kItemBlockThreads = 256;

__host__ __device__ constexpr unsigned blocks_of(unsigned items,
                                                 unsigned per_block = kItemBlockThreads) {
  return (items + per_block - 1) / per_block;
}

__device__ inline unsigned item_index() { return blockIdx.x * blockDim.x + threadIdx.x; }

/// Before a launch with so many bytes. Other threads may launch the kernel too, so all ask for the
/// same `limit`: the card's, less the kernel's static shared memory.
template <class Kernel>
void allow_shared_bytes(Kernel kernel, unsigned bytes, unsigned limit) {
  constexpr unsigned kSharedWithoutAsking = 48 * 1024;
  if (bytes <= kSharedWithoutAsking) return;
  check(cudaFuncSetAttribute(kernel, cudaFuncAttributeMaxDynamicSharedMemorySize,
                             static_cast<int>(limit)),
        "asking for shared memory");
}

}  // namespace mega::cuda
