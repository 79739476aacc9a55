#include <algorithm>

#include "mega/dated_problem.hpp"

#include "ga/draws.hpp"

namespace mega {

DatedProblem generate_dated_problem(const DatedRecipe& recipe, std::uint64_t seed) {
  const ga::Draws draws{seed, 0, 0, 0, 0};
  const auto draw = [&](std::size_t job, std::uint32_t purpose, Time least, Time most) {
    const std::uint64_t word =
        ga::Draws::spins_of(draws.block(static_cast<std::uint32_t>(job), purpose)).first;
    return least +
           static_cast<Time>(ga::multiply_high(word, static_cast<std::uint64_t>(most - least + 1)));
  };
  std::vector<DatedJob> jobs(std::min(recipe.n, kMaxJobs + 1));
  Time work = 0;
  for (std::size_t j = 0; j < jobs.size(); ++j) {
    jobs[j] = {draw(j, 0, 1, 100), draw(j, 1, 1, 10), draw(j, 2, 1, 15)};
    work += jobs[j].p;
  }
  const Time each_machine = work / std::max(recipe.machines, 1U);
  for (std::size_t j = 0; j < jobs.size(); ++j) {
    DatedJob& job = jobs[j];
    job.due = job.p + draw(j, 3, 0, each_machine * 11 / 10);
    job.due_from = recipe.windows ? job.due - draw(j, 4, 0, job.p) : job.due;
    job.release = recipe.releases ? draw(j, 5, 0, job.due - job.p) : 0;
  }
  return DatedProblem(std::move(jobs), recipe.machines);
}

}  // namespace mega
