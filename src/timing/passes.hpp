#pragma once

// The best timing's fast form, for the CPU and the device. definition.cpp defines it.
//
// `Jobs` and `Ends` have operator[], and the passes take their positions [first, end).

#include "timing/breakpoints.hpp"

namespace mega::timing {

/// A machine's state after its last job.
template <class Number>
struct Forward {
  Number work;   ///< When that job would end with no idle time.
  Number floor;  ///< The least idle time that it can have.
  Time miss;     ///< As Scoring defines it.
};

/// Leaves in `ends` the idle time that is best for the jobs up to each. It is at least `floor`.
template <class Steps, class Jobs, class Ends>
MEGA_PORTABLE auto forward_pass(const Steps& steps, unsigned machine, Jobs jobs, unsigned first,
                                unsigned end, typename Steps::Number floor, Ends ends,
                                Breakpoint<typename Steps::Number>* points) {
  using Number = typename Steps::Number;
  // The first breakpoint is below every floor, so the queue is never empty.
  return with_queue(end - first, points, {-1, 0}, [&](auto& queue) {
    Number work = steps.available_from(machine);
    Time miss = 0;
    for (unsigned i = first; i < end; ++i) {
      typename Steps::Job job = steps.job(machine, jobs[i]);
      work += steps.setup(machine, i > first ? jobs[i - 1] : kNoPrevious, jobs[i]).time;
      floor = std::max<Number>(floor, job.release - work);
      work += job.p;
      Cost cost = 0;  // The backward pass finds it with less work.
      ends[i] = append_job(queue, job, work, floor, cost);
      if constexpr (Steps::kIsPlant) {
        const Number ceiling = std::max<Number>(job.latest_end - work, floor);
        ends[i] = limit_idle_time(queue, ceiling, std::numeric_limits<Number>::max(), floor, cost);
        miss += work + ceiling - job.latest_end +
                (steps.allows(machine, jobs[i]) ? 0 : steps.scoring.barred);
      }
    }
    return Forward<Number>{work, floor, miss};
  });
}

/// Turns those into the jobs' ends, with at most `idle` in all. Returns the cost.
template <class Steps, class Jobs, class Ends>
MEGA_PORTABLE Cost backward_pass(const Steps& steps, unsigned machine, Jobs jobs, unsigned first,
                                 unsigned end, typename Steps::Number work,
                                 typename Steps::Number idle, Ends ends) {
  Cost cost = 0;
  for (unsigned i = end; i-- > first;) {
    const auto& job = steps.job(machine, jobs[i]);
    const auto setup = steps.setup(machine, i > first ? jobs[i - 1] : kNoPrevious, jobs[i]);
    idle = std::min<typename Steps::Number>(idle, ends[i]);
    ends[i] = work + idle;
    cost += job.cost(work + idle) + setup.cost;
    work -= job.p + setup.time;
  }
  return cost;
}

}  // namespace mega::timing
