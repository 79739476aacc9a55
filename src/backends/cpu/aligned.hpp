#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace mega::cpu {

/// Whole cache lines, from operator new. The sanitizers cannot see into oneTBB's allocator.
template <class T>
struct CacheLineAllocator {
  using value_type = T;
  static constexpr std::align_val_t kPairOfLines{128};  ///< Processors prefetch such pairs.

  CacheLineAllocator() = default;
  template <class Other>
  explicit CacheLineAllocator(const CacheLineAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t count) {
    return static_cast<T*>(::operator new(count * sizeof(T), kPairOfLines));
  }
  void deallocate(T* items, std::size_t /*count*/) { ::operator delete(items, kPairOfLines); }
  bool operator==(const CacheLineAllocator&) const = default;
};

/// A vector load that spans two cache lines costs as much as two loads.
template <class T>
using Aligned = std::vector<T, CacheLineAllocator<T>>;

}  // namespace mega::cpu
