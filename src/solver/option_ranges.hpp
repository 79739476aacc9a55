#pragma once

#include <limits>

#include "mega/options.hpp"

namespace mega {

/// The values that a numeric option may take. Without `most`, its type is the limit.
struct OptionRange {
  static constexpr double kNoLimit = std::numeric_limits<double>::max();

  [[nodiscard]] bool has_most() const { return most < kNoLimit; }

  double least = 0;
  double most = kNoLimit;
};

/// The one list of options, by their names in a config. Calls visit(key, member [, range]) for
/// each. A number without a range may be anything from 0. The library checks its callers' options
/// by this list, and the config reader its files. stop.cost is left to `visit_stop_cost`, since a
/// config gives it in the user's units.
template <class Visit, class VisitStopCost>
void for_each_option(Options& options, Visit visit, VisitStopCost visit_stop_cost) {
  visit("algorithm", options.algorithm);
  visit("backend", options.hardware.backend);
  visit("seed", options.seed);
  visit("threads", options.hardware.threads);
  visit("device", options.hardware.device);
  visit("ga.population", options.ga.population, OptionRange{1, kMaxPopulation});
  visit("ga.generations", options.ga.generations);
  visit("ga.crossover_rate", options.ga.crossover_rate, OptionRange{0, 1});
  visit("ga.mutation_rate", options.ga.mutation_rate, OptionRange{0, 1});
  visit("ga.duplicates", options.ga.duplicates);
  visit("ga.v_shape", options.ga.rules.v_shape);
  visit("ga.start_rule", options.ga.rules.start_rule);
  visit("ga.islands", options.ga.islands, OptionRange{1, kMaxIslands});
  visit("ga.migration_interval", options.ga.migration_interval, OptionRange{1});
  visit("ga.stretches", options.ga.stretches, OptionRange{1, kMaxStretches});
  visit("stop.seconds", options.stop.seconds);
  visit("stop.stall_generations", options.stop.stall_generations, OptionRange{1});
  visit_stop_cost("stop.cost");
  visit("stop.gap", options.stop.gap);
  visit("validate", options.validate);
}

}  // namespace mega
