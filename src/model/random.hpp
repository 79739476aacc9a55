#pragma once

// Counter-based random numbers, which are the same on every machine and on the device.

#include <cstdint>

#include "model/portable.hpp"

#ifdef __CUDACC__
#define R123_CUDA_DEVICE __host__ __device__
#endif
#define R123_USE_SSE 0
#include <Random123/philox.h>

namespace mega {

MEGA_PORTABLE philox4x32_ctr_t random_block(std::uint64_t seed, const philox4x32_ctr_t& counter) {
  const philox4x32_key_t key{
      {static_cast<std::uint32_t>(seed), static_cast<std::uint32_t>(seed >> 32)}};
  return philox4x32(counter, key);
}

/// Maps a uniform word to [0, bound), with a bias below bound / 2³².
MEGA_PORTABLE std::uint32_t below(std::uint32_t word, std::uint32_t bound) {
  return static_cast<std::uint32_t>((std::uint64_t{word} * bound) >> 32);
}

}  // namespace mega
