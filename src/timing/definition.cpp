#include "timing/definition.hpp"

#include <algorithm>
#include <queue>
#include <tuple>
#include <utility>

#include "mega/errors.hpp"
#include "model/permutation.hpp"

namespace mega {

std::vector<dated::Sequence> dated::split_row(const DatedProblem& problem,
                                              std::span<const JobIndex> row) {
  std::vector<Sequence> machines(1);
  for (const JobIndex number : row) {
    if (number < problem.size()) {
      machines.back().push_back(number);
    } else {
      machines.emplace_back();
    }
  }
  return machines;
}

// A job ends at the work up to and including it, plus all the idle time x before it, and x never
// falls along a machine. The least cost of the jobs so far, given at most x, is convex and falling
// in x. The heap holds its breakpoints: each is an x, and by how much the slope rises there.
std::vector<Time> dated::best_ends(const DatedProblem& problem, const Sequence& sequence) {
  std::priority_queue<std::pair<Time, Rate>> breakpoints;
  std::vector<Time> best_idle;
  Time work = 0;
  Time floor = 0;
  for (const JobIndex index : sequence) {
    const DatedJob& job = problem.jobs()[index];
    floor = std::max(floor, job.release - work);
    work += job.p;
    if (job.alpha > 0) breakpoints.emplace(job.due_from - work, job.alpha);
    if (job.beta > 0) breakpoints.emplace(job.due - work, job.beta);

    // The job's tardiness makes the right end rise by β. Less idle time is always allowed, so that
    // part is cut off.
    for (Rate rise = job.beta; rise > 0;) {
      const auto [idle, weight] = breakpoints.top();
      breakpoints.pop();
      if (weight > rise) breakpoints.emplace(idle, weight - rise);
      rise -= weight;
    }
    best_idle.push_back(breakpoints.empty() ? floor : std::max(floor, breakpoints.top().first));
  }

  std::vector<Time> ends(sequence.size());
  Time idle = kCostLimit;
  for (std::size_t i = sequence.size(); i-- > 0;) {
    idle = std::min(idle, best_idle[i]);
    ends[i] = work + idle;
    work -= problem.jobs()[sequence[i]].p;
  }
  return ends;
}

std::vector<Assignment> best_timing(const DatedProblem& problem, std::span<const JobIndex> row) {
  if (const auto fault = permutation_fault(row, problem.row_length())) throw InputError(*fault);
  std::vector<Assignment> assignments;
  std::uint32_t machine = 0;
  for (const dated::Sequence& sequence : dated::split_row(problem, row)) {
    const std::vector<Time> ends = dated::best_ends(problem, sequence);
    for (std::size_t i = 0; i < sequence.size(); ++i) {
      assignments.push_back({sequence[i], machine, ends[i] - problem.jobs()[sequence[i]].p});
    }
    ++machine;
  }
  std::sort(assignments.begin(), assignments.end(), [](const Assignment& a, const Assignment& b) {
    return std::tie(a.start, a.machine) < std::tie(b.start, b.machine);
  });
  return assignments;
}

std::vector<ScheduledJob> scheduled_jobs(const DatedProblem& problem, const Schedule& schedule) {
  std::vector<ScheduledJob> all;
  for (const Assignment& one : best_timing(problem, schedule.sequence)) {
    const DatedJob& job = problem.jobs()[one.job];
    const Time end = one.start + job.p;
    const Time earliness = std::max<Time>(job.due_from - end, 0);
    const Time tardiness = std::max<Time>(end - job.due, 0);
    all.push_back({one.job, one.start, end, earliness, tardiness,
                   job.alpha * earliness + job.beta * tardiness, one.machine});
  }
  return all;
}

}  // namespace mega
