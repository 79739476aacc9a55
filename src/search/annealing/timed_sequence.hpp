#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "model/sequences.hpp"
#include "search/annealing/objective.hpp"

namespace mega::search {

/// One machine's jobs in the earliest of the timings that are best for the annealing's objective.
struct TimedSequence {
  Sequence jobs;
  std::vector<Time> ends;  ///< By position.
  Cost cost = 0;           ///< The machine's part of the objective.
};

template <class Steps>
TimedSequence time_sequence(const Objective<Steps>& objective, unsigned machine, Sequence jobs) {
  const auto size = static_cast<unsigned>(jobs.size());
  std::vector<Time> ends(size);
  std::vector<Time> best_idle(size);
  std::vector<timing::Breakpoint<Time>> points(most_pieces(size));
  Pass<Time> pass{0, objective.steps.available_from(machine), 0};
  timing::with_queue(size, points.data(), {-1, 0}, [&](auto& queue) {
    JobIndex previous = timing::kNoPrevious;
    for (unsigned k = 0; k < size; previous = jobs[k++]) {
      best_idle[k] =
          advance(queue, pass, objective.job(machine, jobs[k]),
                  objective.steps.setup(machine, previous, jobs[k]), objective.miss_rate);
      ends[k] = pass.work;
    }
  });
  Time idle = kCostLimit;
  for (unsigned k = size; k-- > 0;) ends[k] += idle = std::min(idle, best_idle[k]);
  return {std::move(jobs), std::move(ends), pass.cost};
}

}  // namespace mega::search
