#pragma once

// What the kernels of every model write beside their rows.

#include "ga/batch.hpp"
#include "instructions.cuh"
#include "layout.hpp"

namespace mega::cuda {

/// With a divisor, the number is stored as a double in the user's units.
__device__ inline void store_number(std::int64_t* to, std::int64_t value, double divisor) {
  *to = divisor == 0 ? value : __double_as_longlong(static_cast<double>(value) / divisor);
}

__device__ inline void note_beginning(const PoolView& pool, ga::Range children) {
  if (children.first == 0 && blockIdx.x == 0 && threadIdx.x == 0)
    pool.totals->breeding_began = device_nanoseconds();
}

__device__ inline void note_end(const PoolView& pool) {
  atomicMax(&pool.totals->breeding_ended, device_nanoseconds());
}

}  // namespace mega::cuda
