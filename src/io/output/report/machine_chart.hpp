#pragma once

#include <span>
#include <string>

#include "io/input/scaling/instance.hpp"

namespace mega {

/// The report draws and lists so many.
inline constexpr std::size_t kMostJobsShown = 2000;

/// Of the job's bar.
inline std::string bar_id(JobIndex job) { return "job" + std::to_string(job); }

/// The report's section with a lane for each machine. Time runs on from one strip to the next, so
/// that every job has room for its name. `plan` is in order of start, with the down times.
std::string machine_chart(const Instance& instance, const GeneralProblem& problem,
                          std::span<const ScheduledJob> plan);

}  // namespace mega
