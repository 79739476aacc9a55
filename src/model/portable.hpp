#pragma once

#include <cstdint>

/// Marks code that host and device both run, and must agree on to the bit.
#ifdef __CUDACC__
#define MEGA_PORTABLE __host__ __device__ inline
#else
#define MEGA_PORTABLE inline
#endif

/// For the few functions that take a search's time: each is compiled once, with all that it calls.
#ifdef __CUDACC__
#define MEGA_HOT
#else
#define MEGA_HOT __attribute__((noinline, flatten))
#endif

namespace mega {

/// floor(a·b / 2⁶⁴)
MEGA_PORTABLE std::uint64_t multiply_high(std::uint64_t a, std::uint64_t b) {
#ifdef __CUDA_ARCH__
  return __umul64hi(a, b);
#else
  return static_cast<std::uint64_t>((__extension__ static_cast<unsigned __int128>(a) * b) >> 64);
#endif
}

}  // namespace mega
