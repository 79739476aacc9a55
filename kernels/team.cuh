#pragma once

// The collective operations of a team, which row_plan.hpp defines. The row kernels are written once
// against this interface. Every thread of a group calls every operation, so a team that has no
// individual goes through the same steps with empty ranges.

#include <array>
#include <cstring>

#include "common_due_date/row_plan.hpp"
#include "ga/fingerprint.hpp"
#include "instructions.cuh"

namespace mega::cuda {

/// Consecutive positions or ranks; none unless first < end.
struct Run {
  unsigned first;
  unsigned end;
};

/// Two sums that travel through one scan.
template <class First, class Second = First>
struct Pair {
  First first;
  Second second;

  __device__ Pair operator+(const Pair& other) const {
    return {first + other.first, second + other.second};
  }
  __device__ Pair operator-(const Pair& other) const {
    return {first - other.first, second - other.second};
  }
};

template <unsigned kStep, class First, class Second>
__device__ void add_from_below(Pair<First, Second>& pair, unsigned segments) {
  add_from_below<kStep>(pair.first, segments);
  add_from_below<kStep>(pair.second, segments);
}

template <class T>
struct Prefix {
  T before;  ///< The sum over lower members.
  T total;
};

/// A thread's place in its team, and the loops that the members share.
struct TeamMember {
  explicit __device__ TeamMember(unsigned threads)
      : size(threads), member(threadIdx.x & (threads - 1)) {}

  /// Calls work(i) for this member's share of [first, end), in coalescing order.
  template <class Work>
  __device__ void for_each(unsigned first, unsigned end, Work work) const {
#pragma unroll 1
    for (unsigned i = first + member; i < end; i += size) work(i);
  }

  /// By whole vectors, so with some of the padding.
  __device__ void copy_row(const Gene* from, Gene* to, unsigned length) const {
    for_each(0, (length + kVectorGenes - 1) / kVectorGenes, [&](unsigned i) {
      reinterpret_cast<uint4*>(to)[i] = reinterpret_cast<const uint4*>(from)[i];
    });
  }

  /// This member's terms of a row's fingerprint. The row's padding must be zero.
  [[nodiscard]] __device__ std::uint64_t fingerprint_terms(const Gene* row, unsigned length) const {
    std::uint64_t sum = 0;
    for_each(0, (length + 1) / 2, [&](unsigned i) {
      sum += std::uint64_t{reinterpret_cast<const unsigned*>(row)[i]} * ga::fingerprint_key(i);
    });
    return sum;
  }

  unsigned size;
  unsigned member;
};

/// 2 to 32 neighbouring lanes. CUB's scans need the width at compile time, and each width would be
/// another copy of every kernel for every card.
class SubwarpTeam : public TeamMember {
 public:
  static constexpr bool kWithinWarp = true;

  explicit __device__ SubwarpTeam(unsigned threads)
      : TeamMember(threads),
        segments_((kWarpThreads - threads) << 8),
        lanes_(in_register(kAllLanes >> (kWarpThreads - size) << (group_thread() - member))) {}

  static __device__ unsigned group_threads() { return kWarpThreads; }
  static __device__ unsigned group_thread() { return threadIdx.x % kWarpThreads; }
  static __device__ unsigned group_in_block() { return threadIdx.x / kWarpThreads; }
  static __device__ void sync() { __syncwarp(); }
  /// Over the whole group.
  static __device__ bool any(bool flag) { return __any_sync(kAllLanes, flag) != 0; }

  template <class T>
  [[nodiscard]] __device__ T from_member(T value, unsigned source) const {
    static_assert(sizeof(T) % sizeof(unsigned) == 0);
    // NOLINTNEXTLINE(bugprone-sizeof-expression): a value may be one word.
    std::array<unsigned, sizeof(T) / sizeof(unsigned)> words;
    std::memcpy(words.data(), &value, sizeof value);
    for (unsigned& word : words) word = from_lane(word, source, segments_);
    std::memcpy(&value, words.data(), sizeof value);
    return value;
  }

  /// The value of the member so many below, or else its own.
  template <class T>
  [[nodiscard]] __device__ T from_below(T value, unsigned step = 1) const {
    return __shfl_up_sync(kAllLanes, value, step, static_cast<int>(size));
  }

  /// Every member gets all the team's values combined.
  template <class T, class Combine>
  [[nodiscard]] __device__ T reduce(T value, Combine combine) const {
    for (unsigned step = size / 2; step > 0; step /= 2)
      value = combine(value, __shfl_xor_sync(kAllLanes, value, static_cast<int>(step)));
    return value;
  }
  template <class T>
  [[nodiscard]] __device__ T sum(T value) const {
    return reduce(value, [](T a, T b) { return a + b; });
  }

  /// Bit k is member k's flag.
  [[nodiscard]] __device__ unsigned flags(bool flag) const {
    return votes(flag) >> (group_thread() - member);
  }

  /// The value of the one member that is `owner`.
  template <class T>
  [[nodiscard]] __device__ T from_owner(bool owner, T value) const {
    return from_member(value, 31 - __clz(static_cast<int>(votes(owner))));
  }

  template <class T>
  [[nodiscard]] __device__ Prefix<T> scan(T value) const {
    const T sum = sum_up_to(value);
    return {sum - value, from_member(sum, size - 1)};
  }

  /// Over this member and the lower ones.
  template <class T>
  [[nodiscard]] __device__ T sum_up_to(T sum) const {
    add_from_below<1>(sum, segments_);
    add_from_below<2>(sum, segments_);
    add_from_below<4>(sum, segments_);  // A step as wide as the team adds nothing.
    if (size > 8) {
      add_from_below<8>(sum, segments_);
      add_from_below<16>(sum, segments_);
    }
    return sum;
  }

  /// A scan of flags.
  [[nodiscard]] __device__ Prefix<unsigned> count(bool flag) const {
    const unsigned all = votes(flag);
    return {static_cast<unsigned>(__popc(all & ((1U << group_thread()) - 1))),
            static_cast<unsigned>(__popc(all))};
  }

 private:
  [[nodiscard]] __device__ unsigned votes(bool flag) const {
    return __ballot_sync(kAllLanes, flag) & lanes_;
  }

  unsigned segments_;
  unsigned lanes_;
};

/// Two or more warps.
class MultiwarpTeam : public TeamMember {
 public:
  static constexpr bool kWithinWarp = false;

  explicit __device__ MultiwarpTeam(unsigned threads) : TeamMember(threads) {}

  static __device__ unsigned group_threads() { return blockDim.x; }
  static __device__ unsigned group_thread() { return threadIdx.x; }
  static __device__ unsigned group_in_block() { return 0; }
  static __device__ void sync() { __syncthreads(); }
  static __device__ bool any(bool flag) { return __syncthreads_or(flag) != 0; }

  template <class T>
  [[nodiscard]] __device__ Prefix<T> scan(T value) const {
    return across_warps(SubwarpTeam(kWarpThreads).scan(value));
  }

  template <class T>
  [[nodiscard]] __device__ T from_owner(bool owner, T value) const {
    T* const shared = static_cast<T*>(exchange()) + threadIdx.x / size;
    sync();
    if (owner) *shared = value;
    sync();
    return *shared;
  }

  [[nodiscard]] __device__ Prefix<unsigned> count(bool flag) const {
    return across_warps(SubwarpTeam(kWarpThreads).count(flag));
  }

 private:
  static __device__ void* exchange() {
    __shared__ uint4 memory[kExchangeBytes / sizeof(uint4)];  // NOLINT(modernize-avoid-c-arrays)
    return memory;
  }

  /// Each warp publishes its total, and then scans the team's totals for itself.
  template <class T>
  [[nodiscard]] __device__ Prefix<T> across_warps(const Prefix<T>& in_warp) const {
    static_assert(sizeof(T) * kMostBlockThreads / kWarpThreads <= kExchangeBytes);
    T* const totals = static_cast<T*>(exchange()) + (threadIdx.x - member) / kWarpThreads;
    sync();
    if (member % kWarpThreads == 0) totals[member / kWarpThreads] = in_warp.total;
    sync();
    const unsigned count = size / kWarpThreads;
    const SubwarpTeam lanes(count);
    const Prefix<T> warps = lanes.scan(totals[lanes.member]);
    return {lanes.from_member(warps.before, member / kWarpThreads) + in_warp.before, warps.total};
  }
};

}  // namespace mega::cuda
