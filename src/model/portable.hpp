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

/// Stops nvcc from computing `value` again wherever it is used.
template <class T>
MEGA_PORTABLE T in_register(T value) {
#ifdef __CUDA_ARCH__
  // NOLINTNEXTLINE(bugprone-branch-clone): the assembly differs.
  if constexpr (sizeof(T) == 4) {
    asm volatile("" : "+r"(value));
  } else {
    asm volatile("" : "+l"(value));
  }
#endif
  return value;
}

/// sum + a·b. For 32-bit factors, nvcc would write that as two instructions.
MEGA_PORTABLE std::int64_t add_product(std::int64_t sum, std::int32_t a, std::int32_t b) {
#ifdef __CUDA_ARCH__
  asm("mad.wide.s32 %0, %1, %2, %0;" : "+l"(sum) : "r"(a), "r"(b));
  return sum;
#else
  return sum + std::int64_t{a} * b;
#endif
}
MEGA_PORTABLE std::int64_t add_product(std::int64_t sum, std::int64_t a, std::int64_t b) {
  return sum + a * b;
}

}  // namespace mega
