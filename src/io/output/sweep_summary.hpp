#pragma once

#include <optional>
#include <span>
#include <vector>

#include "io/output/result.hpp"

namespace mega {

/// A finished run of a sweep.
struct SweepRun {
  Json coordinates;  ///< The swept keys and their values.
  const RunResult* result;
  std::optional<Decimal> reference;
};

/// Statistics of the runs that differ only in k and the seed.
struct GroupSummary {
  /// Against the reference values, of the runs that have one.
  struct Comparison {
    std::size_t better = 0;
    std::size_t equal = 0;
    std::size_t worse = 0;
    std::optional<double> mean_improvement_percent;
  };

  Json coordinates;
  std::size_t runs = 0;
  /// Nothing unless some run of the sweep found no schedule. The next four leave such runs out.
  std::optional<std::size_t> without_schedule;
  std::optional<double> mean_cost;
  std::optional<Decimal> best_cost;
  std::optional<double> stdev_cost;
  std::optional<double> mean_gap;
  double share_proven = 0;
  double mean_generations = 0;
  double mean_generations_to_best = 0;
  double mean_seconds = 0;
  double mean_seconds_to_best = 0;
  std::optional<Comparison> comparison;
};

/// Groups come in the order of their first runs.
std::vector<GroupSummary> summarise(std::span<const SweepRun> runs, bool compare_with_reference);

}  // namespace mega
