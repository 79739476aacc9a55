#pragma once

// What evaluation does with a job, for each format of row_plan.hpp.

#include "common_due_date/row_plan.hpp"
#include "instructions.cuh"

namespace mega::cuda {

/// With one load, which the compiler would otherwise split by field.
__device__ inline PackedJob load(const PackedJob& job) { return job; }
__device__ inline WideJob load(const WideJob& job) { return job; }
__device__ inline NarrowJob load(const NarrowJob& job) {
  const uint2 words = reinterpret_cast<const uint2&>(job);
  return {static_cast<std::int32_t>(words.x), static_cast<std::uint16_t>(words.y),
          static_cast<std::uint16_t>(words.y >> 16)};
}

template <class Job>
__device__ typename Job::Sum add_time(typename Job::Sum sum, const Job& job) {
  return sum + job.p;
}
__device__ inline std::int32_t add_time(std::int32_t sum, PackedJob job) {
  return add_low_half(sum, job.word);
}

/// A job's weight is α + β, by which it moves A − B in Algorithm 1.
template <class Job>
__device__ typename Job::Sum add_weight(typename Job::Sum sum, const Job& job) {
  return sum + job.alpha + job.beta;
}
__device__ inline std::int32_t add_weight(std::int32_t sum, PackedJob job) {
  return add_bytes(sum, job.word, 0x01010000);
}

/// What the job costs for each unit of lateness: −α if it is early, and else β.
template <class Job>
__device__ typename Job::Sum slope(const Job& job, bool early) {
  using Sum = typename Job::Sum;
  return early ? -Sum{job.alpha} : Sum{job.beta};
}
__device__ inline std::int32_t slope(PackedJob job, bool early) {
  return add_bytes(0, job.word, early ? 0x00FF0000 : 0x01000000);
}

}  // namespace mega::cuda
