#pragma once

#include <span>
#include <vector>

#include "mega/dated_problem.hpp"
#include "model/scheduled_job.hpp"

// The definition of the best timing, written to be read. The fast back ends share none of it.

namespace mega::dated {

using Sequence = std::vector<JobIndex>;

/// Each machine's jobs.
std::vector<Sequence> split_row(const DatedProblem& problem, std::span<const JobIndex> row);

/// When one machine's jobs end. Of the timings that cost least, one is the earliest for every job
/// at once, and this is it.
std::vector<Time> best_ends(const DatedProblem& problem, const Sequence& sequence);

}  // namespace mega::dated

namespace mega {

/// The best timing of the row in `schedule`, by start and then by machine.
std::vector<ScheduledJob> scheduled_jobs(const DatedProblem& problem, const Schedule& schedule);

}  // namespace mega
