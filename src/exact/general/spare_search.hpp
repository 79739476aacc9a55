#pragma once

#include <cstdint>
#include <optional>

#include "exact/general/incumbent.hpp"
#include "search/iterated/iterated_search.hpp"

namespace mega::exact::general {

/// The iterated search, for a thread that the proof has no task for. Like IncumbentSearch, it gives
/// what it finds to the incumbent alone.
class alignas(64) SpareSearch {
 public:
  SpareSearch(const search::ReducedProblem& problem, Incumbent& incumbent, std::uint64_t seed)
      : problem_(&problem), incumbent_(&incumbent), seed_(seed) {}

  /// Takes a fraction of a millisecond.
  void step();

 private:
  void exchange();

  const search::ReducedProblem* problem_;
  Incumbent* incumbent_;
  std::uint64_t seed_;
  std::optional<search::IteratedSearch> search_;
  Cost start_cost_ = kCostLimit;  ///< The incumbent's.
  std::int64_t work_ = 0;         ///< Since the last exchange.
};

}  // namespace mega::exact::general
