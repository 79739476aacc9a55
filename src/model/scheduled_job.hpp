#pragma once

#include <vector>

#include "mega/general_problem.hpp"

namespace mega {

/// A job's place in a schedule.
struct ScheduledJob {
  JobIndex job;
  Time start;
  Time end;
  Time earliness;
  Time tardiness;
  Cost cost;  ///< With that of its set-up.
  std::uint32_t machine = 0;
  Setup setup{};  ///< Before it.
  Time miss = 0;  ///< By how much it passes its latest end.
};

std::vector<ScheduledJob> scheduled_jobs(const Problem& problem, const Schedule& schedule);

}  // namespace mega
