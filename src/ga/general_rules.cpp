#include "ga/general_rules.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mega/errors.hpp"

namespace mega::dated {

std::optional<Problem> as_common_due_date(const std::vector<DatedJob>& dated_jobs,
                                          std::uint32_t machines) {
  if (machines != 1 || dated_jobs.empty()) return std::nullopt;
  const Time due = dated_jobs.front().due;
  std::vector<Job> jobs;
  for (const DatedJob& job : dated_jobs) {
    if (job.due != due || job.due_from != due || job.release != 0) return std::nullopt;
    jobs.push_back({job.p, job.alpha, job.beta});
  }
  return Problem(std::move(jobs), due);
}

DatedProblem as_dated(const Problem& problem) {
  std::vector<DatedJob> jobs;
  for (const Job& job : problem.jobs())
    jobs.push_back({job.p, job.alpha, job.beta, problem.due_date()});
  return DatedProblem(std::move(jobs));
}

Time horizon(const DatedProblem& problem) {
  Time latest = 0;
  Time work = 0;
  for (const DatedJob& job : problem.jobs()) {
    latest = std::max({latest, job.due, job.release});
    work += job.p;
  }
  return latest + work;
}

void require_evaluable(const DatedProblem& problem, const EvaluationRules& rules) {
  if (rules.start_rule != StartRule::kAlgorithm1) {
    throw InputError(
        "the start rules \"mean\" and \"zero\" need one machine and one due date; any other "
        "problem gets its best timing");
  }
  if (problem.row_length() > kMaxGenes) {
    throw InputError(
        fmt::format("MEGA and the batch evaluator take rows of at most {} numbers; {} jobs on {} "
                    "machines need {}",
                    kMaxGenes, problem.size(), problem.machines(), problem.row_length()));
  }
}

}  // namespace mega::dated
