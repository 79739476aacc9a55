#include "model/scheduled_job.hpp"

#include <algorithm>

namespace mega {

std::vector<ScheduledJob> scheduled_jobs(const Problem& problem, const Schedule& schedule) {
  std::vector<ScheduledJob> all;
  all.reserve(schedule.sequence.size());
  Time time = schedule.start;
  for (const JobIndex index : schedule.sequence) {
    const Job& job = problem.jobs()[index];
    time += job.p;
    const Time earliness = std::max<Time>(problem.due_date() - time, 0);
    const Time tardiness = std::max<Time>(time - problem.due_date(), 0);
    all.push_back({index, time - job.p, time, earliness, tardiness,
                   job.alpha * earliness + job.beta * tardiness});
  }
  return all;
}

}  // namespace mega
