#pragma once

#include <functional>
#include <optional>

#include "exact/general/plants/quasi_newton.hpp"

namespace mega::exact::general {

/// A plant on the finest grid that is worth a FamilyGraph's time, rounded so that it is a
/// relaxation.
struct RelaxedPlant {
  /// For schedules that cost less than `upper`. A cell is one family on one kind at one time.
  RelaxedPlant(const Plant& fine, Cost upper, double most_cells);

  [[nodiscard]] bool is_exact() const { return step == 1 && cost_step == 1; }
  /// A schedule that costs less than `upper` costs less than this on the grid.
  [[nodiscard]] Cost on_grid(Cost upper) const { return (upper + cost_step - 1) / cost_step; }

  Time step;
  Cost cost_step;
  Plant plant;
};

struct MultiplierTask {
  std::vector<double> start;
  double heat;  ///< The first temperature, as a share of what it costs to move a job by its length.
  Cost upper;   ///< Only cheaper schedules matter.
  Cost typical;  ///< The cost of any fair schedule.
  bool uses_dominance;
  /// How many more nanoseconds of counted work it may take, having done so many.
  std::function<double(double)> work_left;
};

/// Climbs the SmoothedDual at falling temperatures and on ever finer grids, and leaves enough of
/// the work for the Completions. None if there is too little to reach multipliers of any use.
std::optional<QuasiNewton> find_multipliers(const Plant& plant, const MultiplierTask& task,
                                            const ForEach& for_each, const Limits& limits);

}  // namespace mega::exact::general
