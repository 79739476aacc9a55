#include "io/output/generated_jobs.hpp"

#include <fmt/core.h>

#include <span>

namespace mega {
namespace {

std::string family_name(std::uint32_t family) { return fmt::format("F{}", family + 1); }

Json setups_json(const SetupTable& table) {
  const auto rows_of = [&](const std::vector<Time>& entries) {
    Json rows;
    for (auto row = entries.begin(); row != entries.end(); row += table.families)
      rows.push_back(std::vector(row, row + table.families));
    return rows;
  };
  Json names;
  for (std::uint32_t family = 0; family < table.families; ++family)
    names.push_back(family_name(family));
  return {{"families", names},
          {"first", table.first},
          {"time", rows_of(table.time)},
          {"cost", rows_of(table.cost)}};
}

Json job_json(const GeneralRecipe& recipe, const GeneralProblem& problem, JobIndex index) {
  const GeneralJob& job = problem.jobs()[index];
  Json durations;
  for (std::uint32_t m = 0; recipe.machines_differ && m < problem.machines(); ++m)
    durations.push_back(problem.allows(m, index) ? Json(problem.duration(m, index)) : Json());
  Json object{{"p", recipe.machines_differ ? durations : Json(job.p)},
              {"alpha", job.alpha},
              {"beta", job.beta},
              {"due", job.due}};
  if (recipe.windows) object["due_from"] = job.due_from;
  if (recipe.releases) object["release"] = job.release;
  if (recipe.latest_ends)
    object["latest_end"] = job.latest_end == kNoLatestEnd ? Json() : Json(job.latest_end);
  if (recipe.families > 0) object["family"] = family_name(job.family);
  return object;
}

}  // namespace

Json generated_jobs(const GeneralRecipe& recipe, std::uint64_t seed) {
  const GeneralProblem problem = generate_general_problem(recipe, seed);
  Json file;
  for (JobIndex job = 0; job < problem.size(); ++job)
    file["jobs"].push_back(job_json(recipe, problem, job));
  if (!recipe.machines_differ && recipe.families == 0) return file;
  for (std::uint32_t m = 0; m < problem.machines(); ++m) {
    file["machines"].push_back({{"name", fmt::format("M{}", m + 1)},
                                {"available_from", problem.machine(m).available_from}});
  }
  if (recipe.families > 0) file["setups"] = setups_json(problem.setup_tables().front());
  return file;
}

}  // namespace mega
