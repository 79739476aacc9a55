#pragma once

#include <cstdint>

#include "mega/problem.hpp"

namespace mega::ga {

/// With the members, all that a run needs to go on: random numbers have no state.
struct SearchState {
  std::uint32_t generation = 0;
  std::uint32_t best_generation = 0;
  Cost best = kCostLimit;
  std::uint64_t evaluations = 0;
  double seconds = 0;
  double best_seconds = 0;
  double evaluate_seconds = 0;

  bool operator==(const SearchState&) const = default;
};

}  // namespace mega::ga
