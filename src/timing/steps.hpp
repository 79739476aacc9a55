#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <vector>

#include "ga/general_rules.hpp"
#include "model/portable.hpp"

namespace mega::dated {

/// A DatedJob in a `Number` that holds every time and rate of its problem.
template <class Number>
struct alignas(2 * sizeof(Number)) PackedJob {
  Number p;
  Number release;
  Number due_from;
  Number due;
  Number alpha;
  Number beta;

  /// Of the two products, at most one is above 0.
  [[nodiscard]] MEGA_PORTABLE Cost cost(Number end) const {
    return std::max(std::max(Cost{alpha} * (due_from - end), Cost{beta} * (end - due)), Cost{0});
  }
};

inline bool fits_32_bits(const DatedProblem& problem) {
  constexpr Time kMost = std::numeric_limits<std::int32_t>::max();
  return horizon(problem) <= kMost &&
         std::all_of(problem.jobs().begin(), problem.jobs().end(),
                     [](const DatedJob& job) { return job.alpha + job.beta <= kMost; });
}

template <class Number>
std::vector<PackedJob<Number>> pack_jobs(const DatedProblem& problem) {
  const auto narrow = [](auto... value) {
    return PackedJob<Number>{static_cast<Number>(value)...};
  };
  std::vector<PackedJob<Number>> packed;
  for (const DatedJob& job : problem.jobs()) {
    packed.push_back(narrow(job.p, job.release, job.due_from, job.due, job.alpha, job.beta));
  }
  return packed;
}

}  // namespace mega::dated
