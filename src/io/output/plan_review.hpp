#pragma once

// What a planner asks of a plan first.

#include <span>
#include <string>
#include <vector>

#include "io/input/scaling/instance.hpp"

namespace mega {

/// The costliest first.
std::vector<ScheduledJob> late_jobs(std::span<const ScheduledJob> plan);

/// Against the previous plan.
struct PlanChanges {
  PlanChanges(const Instance& instance, std::span<const ScheduledJob> plan);

  std::vector<JobIndex> added;
  std::vector<JobIndex> moved;    ///< To another machine.
  std::vector<JobIndex> shifted;  ///< On the same machine.
  std::vector<JobIndex> newly_late;
};

/// A sentence for each kind of change. None unless there is a previous plan.
std::vector<std::string> change_sentences(const Instance& instance,
                                          std::span<const ScheduledJob> plan);

/// In a few words. Empty if the job has not changed.
std::string change_of(const Instance& instance, const ScheduledJob& one);

}  // namespace mega
