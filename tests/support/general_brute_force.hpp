#pragma once

#include <algorithm>
#include <vector>

#include "support/general_families.hpp"

namespace mega::testing {

/// The optimum by a table over every set of jobs and every time, and then every split of the jobs
/// among the machines. It shares no code and no dominance rule with the solver.
inline Cost general_optimum(const GeneralProblem& problem) {
  Time horizon = 0;
  for (const GeneralJob& job : problem.jobs()) horizon = std::max({horizon, job.due, job.release});
  for (const GeneralJob& job : problem.jobs()) horizon += job.p;
  const std::size_t sets = std::size_t{1} << problem.size();

  std::vector<std::vector<Cost>> done_by(sets, std::vector<Cost>(horizon + 1, kCostLimit));
  done_by[0].assign(horizon + 1, 0);
  for (std::size_t set = 1; set < sets; ++set) {
    std::vector<Cost>& least = done_by[set];
    for (std::size_t j = 0; j < problem.size(); ++j) {
      const GeneralJob& job = problem.jobs()[j];
      for (Time end = job.release + job.p; (set >> j & 1) != 0 && end <= horizon; ++end) {
        const Cost own = job.alpha * std::max<Time>(job.due_from - end, 0) +
                         job.beta * std::max<Time>(end - job.due, 0);
        least[end] = std::min(least[end], done_by[set ^ std::size_t{1} << j][end - job.p] + own);
      }
    }
    for (Time time = 1; time <= horizon; ++time)
      least[time] = std::min(least[time], least[time - 1]);
  }

  std::vector<Cost> on_machines(sets, kCostLimit);
  on_machines[0] = 0;
  for (std::size_t m = 0; m < std::min<std::size_t>(problem.machines(), problem.size()); ++m) {
    for (std::size_t set = sets - 1; set > 0; --set) {
      for (std::size_t part = set; part > 0; part = (part - 1) & set)
        on_machines[set] =
            std::min(on_machines[set], on_machines[set ^ part] + done_by[part].back());
    }
  }
  return on_machines.back();
}

/// Up to nine jobs, crowded or not, with ties, equal jobs, zero rates, windows and release times.
inline GeneralProblem small_general_problem(std::uint64_t seed) {
  Random random(seed);
  const auto now_and_then = [&](int one_in) { return random(1, one_in) == 1; };
  const auto machines = static_cast<std::uint32_t>(now_and_then(2) ? 1 : random(2, 4));
  std::vector<GeneralJob> jobs(now_and_then(8) ? random(1, 4) : random(5, 9));
  const Time most_p = now_and_then(3) ? 3 : 12;
  const Rate most_rate = now_and_then(3) ? 2 : 9;
  const Time span = std::ssize(jobs) * most_p * random(1, 6) / 8 / machines;
  const Time origin = now_and_then(6) ? random(1, 100) : 0;
  const bool tardiness = now_and_then(3);
  const bool windows = now_and_then(3);
  const bool releases = now_and_then(3);
  for (std::size_t j = 0; j < jobs.size(); ++j) {
    GeneralJob& job = jobs[j];
    job = {random(1, most_p), tardiness ? 0 : random(0, most_rate), random(0, most_rate),
           origin + random(0, span)};
    if (windows) job.due_from = std::max<Time>(job.due - random(0, most_p), 0);
    if (releases) job.release = random(0, origin + span);
    if (j > 0 && now_and_then(8)) job = jobs[j - 1];
  }
  return GeneralProblem(std::move(jobs), machines);
}

}  // namespace mega::testing
