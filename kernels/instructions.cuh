#pragma once

// Single instructions that the row kernels' inner loops are made of. Left to itself, nvcc saves
// registers by computing each array's address anew from the launch parameters, at every use.

#include <cstdint>
#include <type_traits>

#include "model/portable.hpp"

namespace mega::cuda {

inline constexpr unsigned kAllLanes = 0xFFFFFFFF;

/// The block's dynamic shared memory.
__device__ inline uint4* dynamic_shared() {
  extern __shared__ uint4 memory[];  // NOLINT(modernize-avoid-c-arrays)
  return memory;
}

/// An array in shared memory, whose address stays in one 32-bit register.
template <class T, bool kShared>
class Array {
 public:
  Array() = default;
  explicit __device__ Array(const void* items)
      : address_(in_register(static_cast<unsigned>(__cvta_generic_to_shared(items)))) {}

  __device__ T& operator[](unsigned index) const {
    unsigned address = 0;
    asm("mad.lo.u32 %0, %1, %2, %3;" : "=r"(address) : "r"(index), "n"(sizeof(T)), "r"(address_));
    return *static_cast<T*>(__cvta_shared_to_generic(address));
  }

  /// The item that begins `offset >> 5` bytes in. The low five bits are free for a bit's number.
  [[nodiscard]] __device__ T& at_byte(unsigned offset) const {
    unsigned address = 0;
    asm("mad.hi.u32 %0, %1, 0x8000000, %2;" : "=r"(address) : "r"(offset), "r"(address_));
    return *static_cast<T*>(__cvta_shared_to_generic(address));
  }

  [[nodiscard]] __device__ T* data() const {
    return static_cast<T*>(__cvta_shared_to_generic(address_));
  }

  /// The 16-bit items kIndex and kIndex + 1, from a boundary of 4 bytes.
  template <unsigned kIndex>
  [[nodiscard]] __device__ uint2 two() const {
    uint2 items{};
    asm volatile("ld.shared.v2.u16 {%0, %1}, [%2+%3];"
                 : "=r"(items.x), "=r"(items.y)
                 : "r"(address_), "n"(kIndex * sizeof(T))
                 : "memory");
    return items;
  }

  /// If `flags & kBit`, stores the low half of `value` here and moves on by one, without a branch.
  template <unsigned kBit>
  __device__ void append_if(unsigned flags, unsigned value) {
    static_assert(sizeof(T) == 2);
    asm volatile(
        "{ .reg .pred set; .reg .b32 bit; and.b32 bit, %1, %2; setp.ne.u32 set, bit, 0;"
        "  @set st.shared.u16 [%0], %3; @set add.u32 %0, %0, 2; }"
        : "+r"(address_)
        : "r"(flags), "n"(kBit), "r"(value)
        : "memory");
  }

 private:
  unsigned address_;
};

/// The same anywhere in memory.
template <class T>
class Array<T, false> {
 public:
  Array() = default;
  explicit __device__ Array(const void* items)
      : items_(static_cast<T*>(const_cast<void*>(items))) {}

  __device__ T& operator[](unsigned index) const { return items_[index]; }
  [[nodiscard]] __device__ T* data() const { return items_; }

  template <unsigned kBit>
  __device__ void append_if(unsigned flags, unsigned value) {
    if ((flags & kBit) != 0) *items_++ = static_cast<T>(value);
  }

 private:
  T* items_;
};

/// 1 << index % 32
__device__ inline unsigned bit_of(unsigned index) {
  unsigned bit = 0;
  asm("shf.l.wrap.b32 %0, 0, 1, %1;" : "=r"(bit) : "r"(index));
  return bit;
}

/// Bit 31 − k of the word. `k` is a number or a std::integral_constant.
template <class Index>
__device__ int bit_from_top(unsigned word, Index k) {
  int bit = 0;
  if constexpr (std::is_integral_v<Index>) {
    bit = static_cast<int>(word >> (31 - k) & 1);
  } else {
    asm("bfe.u32 %0, %1, %2, 1;" : "=r"(bit) : "r"(word), "n"(31 - Index::value));
  }
  return bit;
}

/// a·b + c
template <class Number>
__device__ Number multiply_add(Number a, int b, Number c) {
  Number sum = 0;
  if constexpr (sizeof(Number) == 4) {
    asm("mad.lo.s32 %0, %1, %2, %3;" : "=r"(sum) : "r"(a), "r"(b), "r"(c));
  } else {
    sum = a * b + c;
  }
  return sum;
}

/// 2·word, plus 1 if the number is negative.
template <class Number>
__device__ unsigned with_sign_of(unsigned word, Number number) {
  return __funnelshift_l(static_cast<unsigned>(number >> (8 * sizeof(Number) - 32)), word, 1);
}

/// sum + the dot product of the four bytes of `word` with the four signed bytes of `factors`.
__device__ inline std::int32_t add_bytes(std::int32_t sum, unsigned word, unsigned factors) {
  std::int32_t result = 0;
  asm("dp4a.u32.s32 %0, %1, %2, %3;" : "=r"(result) : "r"(word), "r"(factors), "r"(sum));
  return result;
}

/// sum + the low 16 bits of `word`.
__device__ inline std::int32_t add_low_half(std::int32_t sum, unsigned word) {
  asm("dp2a.lo.u32.u32 %0, %1, 1, %0;" : "+r"(sum) : "r"(word));
  return sum;
}

/// One step of a prefix sum: adds the value of the lane kStep below, within segments of the warp.
/// `segments` is (32 − their width) << 8, as shfl takes it.
template <unsigned kStep, class T>
__device__ void add_from_below(T& value, unsigned segments) {
  // NOLINTNEXTLINE(bugprone-branch-clone): the assembly differs.
  if constexpr (sizeof(T) == 4) {
    asm volatile(
        "{ .reg .pred inside; .reg .b32 below; shfl.sync.up.b32 below|inside, %0, %1, %2, -1;"
        "  @inside add.u32 %0, %0, below; }"
        : "+r"(value)
        : "n"(kStep), "r"(segments));
  } else {
    asm volatile(
        "{ .reg .pred inside; .reg .b32 low, high; .reg .b64 below; mov.b64 {low, high}, %0;"
        "  shfl.sync.up.b32 low|inside, low, %1, %2, -1; shfl.sync.up.b32 high, high, %1, %2, -1;"
        "  mov.b64 below, {low, high}; @inside add.u64 %0, %0, below; }"
        : "+l"(value)
        : "n"(kStep), "r"(segments));
  }
}

/// The value of lane `source` of this lane's segment.
__device__ inline unsigned from_lane(unsigned value, unsigned source, unsigned segments) {
  asm volatile("shfl.sync.idx.b32 %0, %0, %1, %2, -1;"
               : "+r"(value)
               : "r"(source), "r"(segments | 31));
  return value;
}

__device__ inline unsigned long long device_nanoseconds() {
  unsigned long long time = 0;
  asm volatile("mov.u64 %0, %%globaltimer;" : "=l"(time));
  return time;
}

}  // namespace mega::cuda
