#pragma once

#include <vector>

#include "mega/schedule.hpp"

namespace mega {

/// A job's place in a schedule.
struct ScheduledJob {
  JobIndex job;
  Time start;
  Time end;
  Time earliness;
  Time tardiness;
  Cost cost;
  std::uint32_t machine = 0;
};

std::vector<ScheduledJob> scheduled_jobs(const Problem& problem, const Schedule& schedule);

}  // namespace mega
