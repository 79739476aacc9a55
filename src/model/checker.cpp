#include "model/checker.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>
#include <vector>

namespace mega::dated {

std::optional<std::string> infeasibility(const DatedProblem& problem,
                                         std::span<const Assignment> assignments,
                                         const Spelling& spelling) {
  std::vector<JobIndex> named;
  for (const Assignment& one : assignments) named.push_back(one.job);
  if (auto fault = permutation_fault(named, problem.size(), spelling.job)) return fault;

  std::vector<Assignment> ordered(assignments.begin(), assignments.end());
  std::ranges::sort(ordered, {}, [](const Assignment& one) {
    return std::tuple(one.machine, one.start, one.job);
  });
  const Assignment* before = nullptr;
  for (const Assignment& one : ordered) {
    const Time release = problem.jobs()[one.job].release;
    if (one.machine >= problem.machines()) {
      return fmt::format("job {}: there is no machine {} among {} numbered from {}",
                         spelling.job(one.job), one.machine + spelling.first_machine,
                         problem.machines(), spelling.first_machine);
    }
    if (one.start < release) {
      return fmt::format("job {} starts at {}, before its release at {}", spelling.job(one.job),
                         spelling.time(one.start), spelling.time(release));
    }
    if (before != nullptr && before->machine == one.machine &&
        one.start - before->start < problem.jobs()[before->job].p) {
      return fmt::format("job {} starts at {} on machine {}, while job {} is running",
                         spelling.job(one.job), spelling.time(one.start),
                         one.machine + spelling.first_machine, spelling.job(before->job));
    }
    before = &one;
  }
  return std::nullopt;
}

}  // namespace mega::dated
