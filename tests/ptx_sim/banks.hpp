#pragma once

#include <cstddef>

#include "warp.hpp"

namespace ptx_sim {

/// Counts one warp's access to shared memory, by the rules of NVIDIA's programming guide: 32 banks
/// of 4-byte words, each serving one word a wavefront. Lanes share a word for free, but for
/// atomics. An access of 8 or 16 bytes goes by half or quarter warps.
void count_wavefronts(const Lanes& addresses, LaneMask lanes, std::size_t bytes, Access access,
                      Counts& counts);

}  // namespace ptx_sim
