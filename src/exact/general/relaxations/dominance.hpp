#pragma once

// Of the optimal schedules, the search need only keep one. The jobs are ranked by due date, and it
// keeps the one in which the first job ends soonest, then the second, and so on. Every rule here
// removes only schedules that some change makes cheaper, or as cheap and sooner in that order. So
// the rules cannot contradict each other, and together they leave an optimum.

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

#include "search/iterated/reduced_problem.hpp"

namespace mega::exact::general {

using search::Job;
using search::ReducedProblem;

/// Each job's place in that order, from 0. A job that is late for nothing is never due.
template <class AnyJob>
std::vector<std::uint32_t> ranks_by_due_date(const std::vector<AnyJob>& jobs) {
  std::vector<JobIndex> order(jobs.size());
  std::iota(order.begin(), order.end(), JobIndex{0});
  std::ranges::stable_sort(
      order, {}, [&](JobIndex j) { return jobs[j].beta == 0 ? kCostLimit : jobs[j].due; });
  std::vector<std::uint32_t> ranks(jobs.size());
  for (std::uint32_t rank = 0; rank < order.size(); ++rank) ranks[order[rank]] = rank;
  return ranks;
}

class Dominance {
 public:
  explicit Dominance(const ReducedProblem& problem);

  /// From 0, for the earliest due date.
  [[nodiscard]] std::uint32_t rank(JobIndex job) const { return ranks_[job]; }

  /// The first and the last end that a job may have, and whether it may have one between them.
  [[nodiscard]] Time earliest_end(JobIndex job) const;
  [[nodiscard]] Time latest_end(JobIndex job) const { return problem_->latest_end(jobs_[job].p); }
  [[nodiscard]] bool may_end(JobIndex job, Time end) const;

  /// Whether `second` may start at `time`, just as `first` ends. `cost` is that of both.
  [[nodiscard]] bool may_follow(JobIndex first, Time time, JobIndex second, Cost cost) const {
    const Job& one = jobs_[first];
    const Job& other = jobs_[second];
    const Time start = time - one.p;
    const Cost exchanged = other.cost(start + other.p) + one.cost(time + other.p);
    return first != second &&
           (start < other.release || cost < exchanged + (ranks_[first] < ranks_[second] ? 1 : 0));
  }
  /// An early job would rather wait.
  [[nodiscard]] bool may_idle_after(JobIndex job, Time end) const {
    return end >= jobs_[job].due_from;
  }
  /// A job that could start sooner for nothing would.
  [[nodiscard]] bool may_idle_before(JobIndex job, Time end) const {
    return end <= jobs_[job].due_from || end == jobs_[job].release + jobs_[job].p;
  }
  /// No machine finishes earlier: it would take over another's last job.
  [[nodiscard]] Time earliest_finish() const { return earliest_finish_; }

 private:
  const ReducedProblem* problem_;
  const Job* jobs_;
  std::vector<std::uint32_t> ranks_;
  std::vector<Time> dues_;         ///< By rank. Never, for a job that is late for nothing.
  std::vector<Time> work_before_;  ///< By rank, with one more for all.
  Time earliest_finish_ = 0;
};

}  // namespace mega::exact::general
