#pragma once

// The general problem by exhaustive search over sequences and times. It shares no code with the
// solver.

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "mega/general_problem.hpp"

namespace mega::testing {

/// The least miss, and then the least cost at that miss.
using MissAndCost = std::pair<Time, Cost>;
inline constexpr MissAndCost kImpossible{kCostLimit / 4, 0};

inline MissAndCost operator+(const MissAndCost& a, const MissAndCost& b) {
  return std::min(MissAndCost(a.first + b.first, a.second + b.second), kImpossible);
}

/// From the best for the jobs so far, all done by each time, to the same with one job more.
inline std::vector<MissAndCost> with_job(const GeneralProblem& problem, std::uint32_t machine,
                                         const std::vector<MissAndCost>& done_by,
                                         std::optional<JobIndex> previous, JobIndex index) {
  const GeneralJob& job = problem.jobs()[index];
  const Setup setup = problem.setup(machine, previous, index);
  const Time p = problem.duration(machine, index);
  std::vector<MissAndCost> next(done_by.size(), kImpossible);
  for (Time end = std::max(job.release, setup.time) + p; end < std::ssize(next); ++end) {
    const MissAndCost own{std::max<Time>(end - job.latest_end, 0),
                          setup.cost + job.alpha * std::max<Time>(job.due_from - end, 0) +
                              job.beta * std::max<Time>(end - job.due, 0)};
    next[end] = std::min(next[end - 1], done_by[end - p - setup.time] + own);
  }
  return next;
}

inline std::vector<MissAndCost> empty_machine(const GeneralProblem& problem,
                                              std::uint32_t machine) {
  std::vector<MissAndCost> done_by(problem.horizon() + 10, kImpossible);
  std::fill(done_by.begin() + problem.machine(machine).available_from, done_by.end(),
            MissAndCost{});
  return done_by;
}

/// For each set of jobs, the best on this machine alone.
inline std::vector<MissAndCost> best_on_machine(const GeneralProblem& problem,
                                                std::uint32_t machine) {
  const std::size_t n = problem.size();
  std::vector<std::vector<MissAndCost>> ending_with(n << n);
  std::vector<MissAndCost> best(std::size_t{1} << n, kImpossible);
  const auto extend = [&](std::size_t set, std::optional<JobIndex> last,
                          const std::vector<MissAndCost>& done_by) {
    best[set] = std::min(best[set], done_by.back());
    for (JobIndex job = 0; job < n; ++job) {
      if ((set >> job & 1) != 0 || !problem.allows(machine, job)) continue;
      const std::vector<MissAndCost> next = with_job(problem, machine, done_by, last, job);
      std::vector<MissAndCost>& known = ending_with[(set | std::size_t{1} << job) * n + job];
      known.resize(next.size(), kImpossible);
      for (std::size_t time = 0; time < next.size(); ++time)
        known[time] = std::min(known[time], next[time]);
    }
  };
  extend(0, std::nullopt, empty_machine(problem, machine));
  for (std::size_t state = 0; state < ending_with.size(); ++state) {
    if (!ending_with[state].empty()) extend(state / n, state % n, ending_with[state]);
  }
  return best;
}

inline MissAndCost plant_optimum(const GeneralProblem& problem) {
  std::vector<MissAndCost> done(std::size_t{1} << problem.size(), kImpossible);
  done[0] = {};
  for (std::uint32_t machine = 0; machine < problem.machines(); ++machine) {
    const std::vector<MissAndCost> alone = best_on_machine(problem, machine);
    for (std::size_t set = done.size() - 1; set > 0; --set) {
      for (std::size_t part = set; part > 0; part = (part - 1) & set)
        done[set] = std::min(done[set], done[set ^ part] + alone[part]);
    }
  }
  return done.back();
}

}  // namespace mega::testing
