#pragma once

#include <algorithm>

#include "timing/steps.hpp"

namespace mega::search {

/// What the annealing minimises: the cost, plus `miss_rate` for each unit of time by which a job
/// passes its latest end. So it can get through schedules that are not feasible, and the best
/// timing stays convex.
template <class Steps>
struct Objective {
  struct Job : timing::PackedJob<Time> {
    Time latest_end;
  };

  [[nodiscard]] Job job(unsigned machine, JobIndex index) const {
    const auto& job = steps.job(machine, index);
    Job wide{{job.p, job.release, job.due_from, job.due, job.alpha, job.beta}, kCostLimit};
    if constexpr (Steps::kIsPlant) wide.latest_end = job.latest_end;
    return wide;
  }

  [[nodiscard]] Cost miss_cost(const Job& job, Time end) const {
    return Steps::kIsPlant ? miss_rate * std::max<Time>(end - job.latest_end, 0) : 0;
  }
  /// Of the job's part of the objective, from `end` to one unit later.
  [[nodiscard]] Rate slope_after(const Job& job, Time end) const {
    const Rate own = end >= job.due ? job.beta : end < job.due_from ? -job.alpha : 0;
    return own + (Steps::kIsPlant && end >= job.latest_end ? miss_rate : 0);
  }
  [[nodiscard]] bool allows(unsigned machine, JobIndex index) const {
    if constexpr (Steps::kIsPlant) return steps.allows(machine, index);
    return true;
  }
  [[nodiscard]] bool has_interchangeable_machines() const {
    if constexpr (Steps::kIsPlant) return steps.interchangeable;
    return true;
  }

  const GeneralProblem* problem;
  Steps steps;
  Rate miss_rate;
};

}  // namespace mega::search
