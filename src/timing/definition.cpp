#include "timing/definition.hpp"

#include <algorithm>
#include <queue>
#include <tuple>
#include <utility>

#include "mega/errors.hpp"
#include "model/checker.hpp"

namespace mega {

std::vector<Time> timing::best_ends(const GeneralProblem& problem, std::uint32_t machine,
                                    const Sequence& sequence) {
  return best_ends(problem, machine, sequence, kCostLimit);
}

// A job ends at the work up to and including it, set-ups too, plus all the idle time x before it,
// and x never falls along a machine. The least cost of the jobs so far, given at most x, is convex
// and falling in x. The heap holds its breakpoints: each is an x, and by how much the slope rises.
std::vector<Time> timing::best_ends(const GeneralProblem& problem, std::uint32_t machine,
                                    const Sequence& sequence, Rate miss_rate) {
  std::priority_queue<std::pair<Time, Rate>> breakpoints;
  // A charge makes the right end rise. Less idle time is always allowed, so that part is cut off.
  const auto charge_from = [&](Time from, Rate rate) {
    if (rate > 0) breakpoints.emplace(from, rate);
    for (Rate rise = rate; rise > 0;) {
      const auto [idle, weight] = breakpoints.top();
      breakpoints.pop();
      if (weight > rise) breakpoints.emplace(idle, weight - rise);
      rise -= weight;
    }
  };
  std::vector<Time> ends;  // Without idle time, until the last loop.
  std::vector<Time> best_idle;
  std::optional<JobIndex> previous;
  Time work = problem.machine(machine).available_from;
  Time floor = 0;
  for (const JobIndex index : sequence) {
    const GeneralJob& job = problem.jobs()[index];
    work += problem.setup(machine, std::exchange(previous, index), index).time;
    floor = std::max(floor, job.release - work);
    work += problem.duration(machine, index);
    if (job.alpha > 0) breakpoints.emplace(job.due_from - work, job.alpha);
    charge_from(job.due - work, job.beta);
    if (job.latest_end != kNoLatestEnd) charge_from(job.latest_end - work, miss_rate);
    ends.push_back(work);
    best_idle.push_back(breakpoints.empty() ? floor : std::max(floor, breakpoints.top().first));
  }

  Time idle = kCostLimit;
  for (std::size_t i = sequence.size(); i-- > 0;) {
    idle = std::min(idle, best_idle[i]);
    ends[i] += idle;
  }
  return ends;
}

std::vector<Assignment> GeneralProblem::best_timing(std::span<const JobIndex> row) const {
  if (const auto fault = permutation_fault(row, row_length())) throw InputError(*fault);
  std::vector<Assignment> assignments;
  std::uint32_t m = 0;
  for (const Sequence& sequence : split_row(*this, row)) {
    const std::vector<Time> ends = timing::best_ends(*this, m, sequence);
    for (std::size_t i = 0; i < sequence.size(); ++i)
      assignments.push_back({sequence[i], m, ends[i] - duration(m, sequence[i])});
    ++m;
  }
  std::sort(assignments.begin(), assignments.end(), [](const Assignment& a, const Assignment& b) {
    return std::tie(a.start, a.machine) < std::tie(b.start, b.machine);
  });
  return assignments;
}

GeneralSolution timing::timed(const GeneralProblem& problem, const Solution& solution) {
  GeneralSolution answer{{solution, problem.best_timing(solution.schedule.sequence)}};
  answer.miss = problem.scoring().miss_in(solution.schedule.cost);
  if (answer.miss > 0) answer.schedule.cost = appraise(problem, answer.assignments).cost;
  return answer;
}

}  // namespace mega
