#include "model/support.hpp"

#include <utility>

namespace mega {

bool has_interchangeable_machines(const GeneralProblem& problem) {
  const Features features = problem.features();
  if (features.has(Feature::kDurationsByMachine) || features.has(Feature::kBarredMachines))
    return false;
  for (std::uint32_t m = 1; m < problem.machines(); ++m) {
    if (problem.machine(m).available_from != problem.machine(0).available_from ||
        problem.machine(m).setups != problem.machine(0).setups)
      return false;
  }
  return true;
}

std::optional<Problem> as_common_due_date(const std::vector<GeneralJob>& jobs) {
  const Time due = jobs.empty() ? 0 : jobs.front().due;
  std::vector<Job> plain;
  for (const GeneralJob& job : jobs) {
    if (job.due != due || job.due_from != due || job.release != 0 || job.latest_end != kNoLatestEnd)
      return std::nullopt;
    plain.push_back({job.p, job.alpha, job.beta});
  }
  return Problem(std::move(plain), due);
}

std::optional<Problem> as_common_due_date(const GeneralProblem& problem) {
  return problem.features() == Features{} ? as_common_due_date(problem.jobs()) : std::nullopt;
}

}  // namespace mega
