// The names of release 1.1 for identical machines. They convert to the general problem.

#include "mega/dated_problem.hpp"

#include <utility>

#include "mega/general_problem.hpp"

namespace mega {
namespace {

std::vector<GeneralJob> general_jobs(const DatedProblem& problem) {
  std::vector<GeneralJob> jobs;
  for (const DatedJob& job : problem.jobs())
    jobs.push_back({job.p, job.alpha, job.beta, job.due, job.due_from, job.release});
  return jobs;
}

}  // namespace

GeneralProblem::GeneralProblem(const DatedProblem& problem)
    : GeneralProblem(general_jobs(problem), problem.machines()) {}

DatedProblem::DatedProblem(std::vector<DatedJob> jobs, std::uint32_t machines)
    : jobs_(std::move(jobs)), machines_(machines) {
  static_cast<void>(GeneralProblem(*this));  // It checks them.
}

DatedProblem generate_dated_problem(const DatedRecipe& recipe, std::uint64_t seed) {
  const GeneralProblem made =
      generate_general_problem({recipe.n, recipe.machines, recipe.windows, recipe.releases}, seed);
  std::vector<DatedJob> jobs;
  for (const GeneralJob& job : made.jobs())
    jobs.push_back({job.p, job.alpha, job.beta, job.due, job.due_from, job.release});
  return DatedProblem(std::move(jobs), recipe.machines);
}

Cost cost_of_assignments(const DatedProblem& problem, std::span<const Assignment> assignments) {
  return GeneralProblem(problem).cost_of(assignments);
}

std::vector<Assignment> best_timing(const DatedProblem& problem, std::span<const JobIndex> row) {
  return GeneralProblem(problem).best_timing(row);
}

}  // namespace mega
