#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "mega/problem.hpp"

namespace mega {

/// A job's place in Problem::jobs(), from 0.
using JobIndex = std::uint32_t;

/// Jobs run back to back from `start`.
struct Schedule {
  std::vector<JobIndex> sequence;
  Time start = 0;
  Cost cost = 0;

  bool operator==(const Schedule&) const = default;
};

/// The cost by the definition. Throws InputError if `sequence` is no permutation of the jobs, the
/// start is negative, or the cost does not fit 64 bits.
Cost cost_of(const Problem& problem, std::span<const JobIndex> sequence, Time start);

/// The paper's Algorithm 1: a start time at which `sequence` costs least.
/// Throws InputError if `sequence` is no permutation of the jobs.
Time best_start(const Problem& problem, std::span<const JobIndex> sequence);

}  // namespace mega
