#pragma once

#include <span>

#include "search/iterated/timetable.hpp"

namespace mega::search {

/// Takes the jobs by the middle of their wanted time, each to the machine that is free first.
Sequences list_schedule(const ReducedProblem& problem, std::span<const double> wanted_ends);

/// The cheaper of two dispatching rules: earliest due date, and weighted shortest processing time.
Timetable dispatch(const ReducedProblem& problem);

/// Splits two schedules into the parts in which they hold the same jobs, and takes the cheaper of
/// each. A part is a group of machines, or a stretch of one machine. So gains that two searches
/// made in different places add up. The result is no worse than `base`.
Timetable recombine(const Timetable& base, const Timetable& other);

}  // namespace mega::search
