#pragma once

// Optima straight from the definition, sharing nothing with the solvers.

#include <algorithm>
#include <limits>
#include <numeric>
#include <vector>

#include "mega/schedule.hpp"
#include "model/int128.hpp"

namespace mega::testing {

inline Int128 penalty(const Problem& problem, std::size_t job, Int128 completion) {
  const Job& data = problem.jobs()[job];
  const Int128 late = completion - problem.due_date();
  return late > 0 ? late * data.beta : -late * data.alpha;
}

/// The best of all orders from one start: a set's last job ends when the set's work is done.
inline Int128 best_order_from(const Problem& problem, Time start) {
  const std::size_t n = problem.size();
  std::vector<Int128> best(std::size_t{1} << n);
  for (std::size_t set = 1; set < best.size(); ++set) {
    Int128 end = start;
    for (std::size_t j = 0; j < n; ++j) end += (set >> j & 1) != 0 ? problem.jobs()[j].p : 0;
    best[set] = Int128{1} << 100;
    for (std::size_t j = 0; j < n; ++j) {
      if ((set >> j & 1) == 0) continue;
      best[set] = std::min(best[set], best[set ^ std::size_t{1} << j] + penalty(problem, j, end));
    }
  }
  return best.back();
}

/// All orders and all start times. An order's cost is piecewise linear in its start, so beyond a
/// small due date only 0 and the starts at which some set of jobs ends on time are tried.
inline Cost brute_force(const Problem& problem) {
  std::vector<Time> starts{0};
  const std::size_t sets = std::size_t{1} << problem.size();
  if (problem.due_date() <= static_cast<Time>(sets)) {
    for (Time start = 1; start <= problem.due_date() + 1; ++start) starts.push_back(start);
  } else {
    for (std::size_t set = 0; set < sets; ++set) {
      Time start = problem.due_date();
      for (std::size_t j = 0; j < problem.size(); ++j) {
        start -= (set >> j & 1) != 0 ? problem.jobs()[j].p : 0;
      }
      if (start > 0) starts.push_back(start);
    }
    std::sort(starts.begin(), starts.end());
    starts.erase(std::unique(starts.begin(), starts.end()), starts.end());
  }
  Int128 best = std::numeric_limits<Cost>::max();
  for (const Time start : starts) best = std::min(best, best_order_from(problem, start));
  return static_cast<Cost>(best);
}

}  // namespace mega::testing
