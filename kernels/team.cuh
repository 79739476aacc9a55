#pragma once

// A team is the threads that share one individual. The row kernels are written once against this
// interface. Every member calls every operation.

#include <cub/warp/warp_scan.cuh>
#include <cuda/std/functional>

#include "layout.hpp"

namespace mega::cuda {

/// Two sums that travel through one scan.
template <class T>
struct Pair {
  T first;
  T second;

  __device__ Pair operator+(const Pair& other) const {
    return {first + other.first, second + other.second};
  }
};

template <class T>
struct Prefix {
  T before;  ///< The sum over lower members.
  T total;
};

struct WarpTeam {
  static constexpr unsigned kSize = kWarpThreads;
  static constexpr unsigned kPerBlock = kRowBlockThreads / kSize;
  static constexpr unsigned kAllLanes = 0xFFFFFFFF;

  static __device__ unsigned member() { return threadIdx.x % kSize; }
  static __device__ unsigned in_block() { return threadIdx.x / kSize; }
  static __device__ void sync() { __syncwarp(); }

  template <class T>
  static __device__ Prefix<T> scan(T value) {
    typename cub::WarpScan<T>::TempStorage unused;  // A full warp scans by shuffles alone.
    Prefix<T> prefix;
    cub::WarpScan<T>(unused).ExclusiveScan(value, prefix.before, T{}, ::cuda::std::plus<>{},
                                           prefix.total);
    return prefix;
  }

  static __device__ Prefix<unsigned> count(bool flag) {
    const unsigned votes = __ballot_sync(kAllLanes, flag);
    const unsigned lower = (1U << member()) - 1;
    return {static_cast<unsigned>(__popc(votes & lower)), static_cast<unsigned>(__popc(votes))};
  }

  /// The value of the one member that is `owner`.
  template <class T>
  static __device__ T from_owner(bool owner, T value) {
    const int lane = __ffs(static_cast<int>(__ballot_sync(kAllLanes, owner))) - 1;
    return cub::ShuffleIndex<kSize>(value, lane, kAllLanes);
  }
};

struct BlockTeam {
  static constexpr unsigned kSize = kRowBlockThreads;
  static constexpr unsigned kPerBlock = 1;

  static __device__ unsigned member() { return threadIdx.x; }
  static __device__ unsigned in_block() { return 0; }
  static __device__ void sync() { __syncthreads(); }

  /// Warps scan by shuffles, then each scans the warps' totals for itself.
  template <class T>
  static __device__ Prefix<T> scan(T value) {
    return across_warps(WarpTeam::scan(value));
  }

  static __device__ Prefix<unsigned> count(bool flag) {
    return across_warps(WarpTeam::count(flag));
  }

  /// A scan must come between two calls: its barriers end the reads of the first.
  template <class T>
  static __device__ T from_owner(bool owner, T value) {
    __shared__ T shared;
    if (owner) shared = value;
    sync();
    return shared;
  }

 private:
  template <class T>
  static __device__ Prefix<T> across_warps(const Prefix<T>& in_warp) {
    __shared__ T totals[WarpTeam::kPerBlock];  // NOLINT(modernize-avoid-c-arrays)
    const unsigned lane = WarpTeam::member();
    sync();
    if (lane == 0) totals[WarpTeam::in_block()] = in_warp.total;
    sync();
    const Prefix<T> warps = WarpTeam::scan(lane < WarpTeam::kPerBlock ? totals[lane] : T{});
    return {WarpTeam::from_owner(lane == WarpTeam::in_block(), warps.before) + in_warp.before,
            warps.total};
  }
};

}  // namespace mega::cuda
