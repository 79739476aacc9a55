#pragma once

#include "io/input/timed_schedule.hpp"

namespace mega {

/// Brings the jobs up to time 0 of a new plan, by an earlier one. Those that have ended there are
/// left out, and those that are running or being set up stay as they are. `instance` is the list's,
/// and `name` the earlier plan's. Throws InputError.
void follow_previous_plan(JobList& list, const Instance& instance, const TimedSchedule& plan,
                          const std::string& name);

}  // namespace mega
