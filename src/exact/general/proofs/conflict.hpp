#pragma once

#include <span>
#include <vector>

#include "mega/general_solve.hpp"

namespace mega::exact::general {

/// With up to this many jobs, a conflict is found whenever there is one.
inline constexpr std::size_t kMostJobsInConflict = 12;

/// Jobs whose latest ends no schedule can meet together, or none if it finds no proof. It looks
/// around the jobs that miss theirs in `nearest`. The work is bounded, and the same on every run.
std::vector<JobIndex> find_conflict(const GeneralProblem& problem,
                                    std::span<const Assignment> nearest);

/// The solution with its best timing, and with a conflict if it misses a latest end.
GeneralSolution timed_with_conflict(const GeneralProblem& problem, const Solution& solution);

}  // namespace mega::exact::general
