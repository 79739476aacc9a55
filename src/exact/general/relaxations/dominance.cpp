#include "exact/general/relaxations/dominance.hpp"

#include <algorithm>
#include <numeric>

namespace mega::exact::general {

Dominance::Dominance(const ReducedProblem& problem)
    : problem_(&problem),
      jobs_(problem.jobs.data()),
      ranks_(ranks_by_due_date(problem.jobs)),
      dues_(problem.size()),
      work_before_(problem.size() + 1) {
  require_support("the dominance rules", kIdenticalMachines, problem.features);
  for (JobIndex job = 0; job < problem.size(); ++job) {
    dues_[ranks_[job]] = jobs_[job].beta == 0 ? kCostLimit : jobs_[job].due;
    work_before_[ranks_[job] + 1] = jobs_[job].p;
  }
  std::partial_sum(work_before_.begin(), work_before_.end(), work_before_.begin());

  if (problem.machines == 1 || problem.never_idles()) {
    earliest_finish_ = (problem.work - (problem.machines - 1) * problem.longest) / problem.machines;
  }
}

// Where machines never idle, a job that would still be on time after one of lower rank goes there.
// So up to its due date it is followed only by higher ranks.
Time Dominance::earliest_end(JobIndex job) const {
  const Time released = jobs_[job].release + jobs_[job].p;
  if (!problem_->never_idles()) return released;
  const std::uint32_t rank = ranks_[job];
  const Time filled = std::min(dues_[rank] - problem_->longest + 1, earliest_finish_);
  return std::max(released, filled - (problem_->work - work_before_[rank + 1]));
}

// By the same rule, a job comes only after lower ranks, and after jobs that are due before its end.
bool Dominance::may_end(JobIndex job, Time end) const {
  if (!problem_->never_idles() || end <= work_before_[ranks_[job] + 1]) return true;
  return end > dues_[ranks_[job]] &&
         end <= work_before_[std::ranges::lower_bound(dues_, end) - dues_.begin()];
}

}  // namespace mega::exact::general
