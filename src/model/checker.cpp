#include "model/checker.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <tuple>
#include <utility>

#include "mega/errors.hpp"
#include "model/int128.hpp"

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

std::optional<std::string> start_fault(const GeneralProblem& problem, const Assignment& one,
                                       const Assignment* before, Time setup,
                                       const Spelling& spelling) {
  const auto starts = [&](const std::string& rest) {
    return fmt::format("job {} starts at {}{}", spelling.job(one.job), spelling.time(one.start),
                       rest);
  };
  const std::uint32_t machine = one.machine + spelling.first_machine;
  if (!problem.allows(one.machine, one.job))
    return fmt::format("job {} is on machine {}, which is barred to it", spelling.job(one.job),
                       machine);
  if (const Time release = problem.jobs()[one.job].release; one.start < release)
    return starts(", before its release at " + spelling.time(release));
  const Int128 free =
      before != nullptr ? end_of(problem, *before) : problem.machine(one.machine).available_from;
  if (one.start >= free + setup) return std::nullopt;
  if (one.start < free && before != nullptr)
    return starts(
        fmt::format(" on machine {}, while job {} is running", machine, spelling.job(before->job)));
  const std::string ready =
      spelling.time(static_cast<Time>(std::min<Int128>(free + setup, kCostLimit)));
  if (setup == 0)
    return starts(fmt::format(" on machine {}, which is available from {}", machine, ready));
  return starts(fmt::format(
      " on machine {}, where its set-up {} lasts until {}", machine,
      before != nullptr ? "after job " + spelling.job(before->job) : "as the first job", ready));
}

}  // namespace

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
  for_each_on_machine(problem, ordered,
                      [&](const Assignment& one, const Assignment* before, Setup setup) {
                        if (!fault) fault = start_fault(problem, one, before, setup.time, spelling);
                      });
  return fault;
}

std::optional<std::string> infeasibility(const GeneralProblem& problem,
                                         std::span<const Assignment> assignments,
                                         const Spelling& spelling) {
  if (auto fault = execution_fault(problem, assignments, spelling)) return fault;
  for (const Assignment& one : assignments) {
    const Time latest = problem.jobs()[one.job].latest_end;
    if (latest == kNoLatestEnd || end_of(problem, one) <= latest) continue;
    return fmt::format("job {} starts at {}, and so passes its latest end, {}",
                       spelling.job(one.job), spelling.time(one.start), spelling.time(latest));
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
        const Time earliness = std::max<Time>(job.due_from - end, 0);
        const Time tardiness = std::max<Time>(end - job.due, 0);
        all.push_back({one.job, one.start, end, earliness, tardiness,
                       job.alpha * earliness + job.beta * tardiness + setup.cost, one.machine,
                       setup, std::max<Time>(end - job.latest_end, 0)});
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
