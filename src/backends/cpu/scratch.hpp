#pragma once

#include <hwy/aligned_allocator.h>

#include <algorithm>
#include <cstddef>
#include <new>

#include "backends/cpu/tables.hpp"

namespace mega::cpu {

/// A zeroed array that is aligned for any vector and padded for whole-vector access.
template <class T>
class Scratch {
 public:
  explicit Scratch(std::size_t size) : items_(hwy::AllocateAligned<T>(size + 2 * kPadding)) {
    if (!items_) throw std::bad_alloc();
    std::fill_n(items_.get(), size + 2 * kPadding, T{});
  }

  [[nodiscard]] T* data() { return items_.get(); }

 private:
  hwy::AlignedFreeUniquePtr<T[]> items_;  // NOLINT(modernize-avoid-c-arrays): Highway's type
};

}  // namespace mega::cpu
