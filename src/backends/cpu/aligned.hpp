#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace mega::cpu {

template <class T>
struct CacheLineAllocator {
  using value_type = T;  // NOLINT(readability-identifier-naming): the standard's name
  static constexpr std::align_val_t kAlignment{64};

  T* allocate(std::size_t size) {
    return static_cast<T*>(::operator new(size * sizeof(T), kAlignment));
  }
  void deallocate(T* items, std::size_t /*size*/) { ::operator delete(items, kAlignment); }
  bool operator==(const CacheLineAllocator&) const = default;
};

/// A vector load that spans two cache lines costs as much as two loads.
template <class T>
using Aligned = std::vector<T, CacheLineAllocator<T>>;

}  // namespace mega::cpu
