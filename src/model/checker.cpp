#include "model/checker.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <tuple>
#include <utility>

#include "mega/errors.hpp"
#include "model/int128.hpp"
#include "model/job_cost.hpp"

namespace mega {
namespace {

/// Calls visit(assignment, the one before it on its machine or null, the set-up between them).
template <class Visit>
void for_each_on_machine(const GeneralProblem& problem, std::span<const Assignment> assignments,
                         Visit visit) {
  std::vector<const Assignment*> last(problem.machines());
  for (const Assignment& one : assignments) {
    const Assignment* const before = std::exchange(last[one.machine], &one);
    const auto previous = before != nullptr ? std::optional(before->job) : std::nullopt;
    visit(one, before, problem.setup(one.machine, previous, one.job));
  }
}

std::vector<Assignment> by_machine_and_start(std::span<const Assignment> assignments) {
  std::vector<Assignment> ordered(assignments.begin(), assignments.end());
  std::ranges::sort(ordered, {}, [](const Assignment& one) {
    return std::tuple(one.machine, one.start, one.job);
  });
  return ordered;
}

Int128 end_of(const GeneralProblem& problem, const Assignment& one) {
  return Int128{one.start} + problem.duration(one.machine, one.job);
}

/// `before` is the job before it on its machine, or an earlier one that is still running.
void add_start_faults(const GeneralProblem& problem, const Assignment& one,
                      const Assignment* before, Time setup, const Spelling& spelling,
                      std::vector<std::string>& faults) {
  const auto starts = [&](const std::string& rest) {
    faults.push_back(fmt::format("job {} starts at {}{}", spelling.job(one.job),
                                 spelling.time(one.start), rest));
  };
  const auto machine = [&] {
    return spelling.machine ? spelling.machine(one.machine)
                            : fmt::format("machine {}", one.machine + spelling.first_machine);
  };
  if (!problem.allows(one.machine, one.job))
    faults.push_back(
        fmt::format("job {} is on {}, which is barred to it", spelling.job(one.job), machine()));
  if (const Time release = problem.jobs()[one.job].release; one.start < release)
    starts(", before its release at " + spelling.time(release));
  const Int128 free =
      before != nullptr ? end_of(problem, *before) : problem.machine(one.machine).available_from;
  if (one.start >= free + setup) return;
  if (one.start < free && before != nullptr)
    return starts(
        fmt::format(" on {}, while job {} is running", machine(), spelling.job(before->job)));
  const std::string ready =
      spelling.time(static_cast<Time>(std::min<Int128>(free + setup, kCostLimit)));
  if (setup == 0)
    return starts(fmt::format(" on {}, which is available from {}", machine(), ready));
  starts(fmt::format(
      " on {}, where its set-up {} lasts until {}", machine(),
      before != nullptr ? "after job " + spelling.job(before->job) : "as the first job", ready));
}

std::optional<std::string> end_fault(const GeneralProblem& problem, const Assignment& one,
                                     const Spelling& spelling) {
  const Time latest = problem.jobs()[one.job].latest_end;
  if (latest == kNoLatestEnd || end_of(problem, one) <= latest) return std::nullopt;
  return fmt::format("job {} starts at {}, and so passes its latest end, {}", spelling.job(one.job),
                     spelling.time(one.start),
                     (spelling.end ? spelling.end : spelling.time)(latest));
}

}  // namespace

std::vector<std::string> all_faults(const GeneralProblem& problem,
                                    std::span<const Assignment> assignments,
                                    const Spelling& spelling) {
  std::vector<std::string> faults;
  const Assignment* last_to_end = nullptr;
  for_each_on_machine(problem, by_machine_and_start(assignments),
                      [&](const Assignment& one, const Assignment* before, Setup setup) {
                        if (before == nullptr || last_to_end == nullptr ||
                            end_of(problem, *before) >= end_of(problem, *last_to_end))
                          last_to_end = before;
                        const bool overlaps =
                            last_to_end != nullptr && one.start < end_of(problem, *last_to_end);
                        add_start_faults(problem, one, overlaps ? last_to_end : before, setup.time,
                                         spelling, faults);
                        if (auto fault = end_fault(problem, one, spelling))
                          faults.push_back(*std::move(fault));
                      });
  return faults;
}

std::optional<std::string> execution_fault(const GeneralProblem& problem,
                                           std::span<const Assignment> assignments,
                                           const Spelling& spelling) {
  std::vector<JobIndex> named;
  for (const Assignment& one : assignments) named.push_back(one.job);
  std::optional<std::string> fault = permutation_fault(named, problem.size(), spelling.job);
  if (fault) return fault;

  const std::vector<Assignment> ordered = by_machine_and_start(assignments);
  if (const Assignment& last = ordered.back(); last.machine >= problem.machines()) {
    return fmt::format("job {}: there is no machine {} among {} numbered from {}",
                       spelling.job(last.job), last.machine + spelling.first_machine,
                       problem.machines(), spelling.first_machine);
  }
  std::vector<std::string> faults;
  for_each_on_machine(problem, ordered,
                      [&](const Assignment& one, const Assignment* before, Setup setup) {
                        if (faults.empty())
                          add_start_faults(problem, one, before, setup.time, spelling, faults);
                      });
  return faults.empty() ? std::nullopt : std::optional(faults[0]);
}

std::optional<std::string> infeasibility(const GeneralProblem& problem,
                                         std::span<const Assignment> assignments,
                                         const Spelling& spelling) {
  if (auto fault = execution_fault(problem, assignments, spelling)) return fault;
  for (const Assignment& one : assignments) {
    if (auto fault = end_fault(problem, one, spelling)) return fault;
  }
  return std::nullopt;
}

Cost GeneralProblem::cost_of(std::span<const Assignment> assignments) const {
  if (const auto fault = infeasibility(*this, assignments)) throw InputError(*fault);
  Int128 cost = 0;
  for_each_on_machine(*this, by_machine_and_start(assignments),
                      [&](const Assignment& one, const Assignment* /*before*/, Setup between) {
                        const GeneralJob& job = jobs_[one.job];
                        const Int128 end = end_of(*this, one);
                        cost += between.cost + job.alpha * std::max<Int128>(job.due_from - end, 0) +
                                job.beta * std::max<Int128>(end - job.due, 0);
                      });
  if (cost > std::numeric_limits<Cost>::max()) throw InputError("the cost does not fit 64 bits");
  return static_cast<Cost>(cost);
}

std::vector<ScheduledJob> scheduled_jobs(const GeneralProblem& problem,
                                         std::span<const Assignment> assignments) {
  std::vector<ScheduledJob> all;
  all.reserve(assignments.size());
  for_each_on_machine(
      problem, assignments, [&](const Assignment& one, const Assignment* /*before*/, Setup setup) {
        const GeneralJob& job = problem.jobs()[one.job];
        const auto end = static_cast<Time>(end_of(problem, one));
        all.push_back({one.job, one.start, end, earliness_at(job, end), tardiness_at(job, end),
                       cost_at(job, end) + setup.cost, one.machine, setup, miss_at(job, end)});
      });
  return all;
}

Appraisal appraise(const GeneralProblem& problem, std::span<const Assignment> assignments) {
  Appraisal sums;
  for (const ScheduledJob& one : scheduled_jobs(problem, assignments)) {
    sums.cost += one.cost;
    sums.miss += one.miss + (problem.allows(one.machine, one.job) ? 0 : problem.scoring().barred);
  }
  return sums;
}

}  // namespace mega
