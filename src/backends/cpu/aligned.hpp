#pragma once

#include <oneapi/tbb/cache_aligned_allocator.h>

#include <vector>

namespace mega::cpu {

/// A vector load that spans two cache lines costs as much as two loads.
template <class T>
using Aligned = std::vector<T, tbb::cache_aligned_allocator<T>>;

}  // namespace mega::cpu
