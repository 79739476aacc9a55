#pragma once

#include <type_traits>

#include "search/annealing/pricing.hpp"

namespace mega::search {

/// What the annealing minimises: the cost, plus `miss_rate` for each unit of time by which a job
/// passes its latest end. So it can get through schedules that are not feasible, and the best
/// timing stays convex.
template <class Steps>
struct Objective {
  using Job = std::remove_cvref_t<typename Steps::Job>;

  [[nodiscard]] Job job(unsigned machine, JobIndex index) const {
    return steps.job(machine, index);
  }

  const GeneralProblem* problem;
  Steps steps;
  Rate miss_rate;
};

}  // namespace mega::search
