#pragma once

#include <algorithm>

#include "mega/general_problem.hpp"

namespace mega {

// What a job pays for ending at a time within the horizon.

inline Time earliness_at(const GeneralJob& job, Time end) {
  return std::max<Time>(job.due_from - end, 0);
}
inline Time tardiness_at(const GeneralJob& job, Time end) {
  return std::max<Time>(end - job.due, 0);
}
inline Time miss_at(const GeneralJob& job, Time end) {
  return std::max<Time>(end - job.latest_end, 0);
}

inline Cost cost_at(const GeneralJob& job, Time end) {
  return job.alpha * earliness_at(job, end) + job.beta * tardiness_at(job, end);
}

}  // namespace mega
