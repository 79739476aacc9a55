#include "experiment/sequence_checks.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "input/sequences.hpp"
#include "mega/evaluator.hpp"
#include "solver/validation.hpp"
#include "text/text_file.hpp"

namespace mega::experiment {

EvaluatedSequences evaluate_sequences(const Config& config, const std::filesystem::path& file) {
  const Options& options = config.options;
  Instance instance = make_instance(load_jobs(config), config.h, config.due_date);
  const std::size_t n = instance.problem.size();
  Evaluator evaluator(instance.problem, options.hardware, options.ga.rules);
  const std::vector<JobIndex> rows = read_population(read_text(file), instance.names, n);

  std::vector<Gene> genes(rows.begin(), rows.end());
  std::vector<Cost> costs(rows.size() / n);
  std::vector<Time> starts(costs.size());
  evaluator.evaluate(genes, genes, costs, starts, Rows::kTrusted);

  const Cost* const best = &*std::min_element(costs.begin(), costs.end());
  std::vector<Schedule> schedules;
  for (std::size_t i = 0; i < costs.size(); ++i) {
    schedules.push_back({{genes.data() + i * n, genes.data() + (i + 1) * n}, starts[i], costs[i]});
    if (&costs[i] != best && options.validate == Validate::kBest) continue;
    validate_evaluation(instance.problem, options.ga.rules, {&rows[i * n], n}, schedules.back(),
                        i + 1);
  }
  return {std::move(instance), evaluator.platform(), std::move(schedules)};
}

VerifiedSchedule verify_schedule(const Config& config, const std::filesystem::path& file,
                                 const std::optional<Decimal>& start) {
  const JobList jobs = load_jobs(config);
  const Text text = read_text(file);
  ClaimedSchedule claim = read_claimed_schedule(text, jobs.names, jobs.jobs.size());
  if (start) claim = {claim.sequence, start, std::nullopt};

  const Instance instance =
      make_instance(jobs, config.h, config.due_date, claim.start ? claim.start->places : 0);
  const Problem& problem = instance.problem;
  const std::optional<Time> time =
      claim.start ? claim.start->scaled(instance.time_places) : best_start(problem, claim.sequence);
  if (!time) text.fail("the start time is too large");
  const Decimal cost = instance.cost(cost_of(problem, claim.sequence, *time));
  if (claim.cost && compare(*claim.cost, cost) != 0) {
    throw ValidationError(
        fmt::format("{}: validation failed: it gives the cost {}, and the definition gives {} for "
                    "{} with due date {}",
                    text.name, claim.cost->text(), cost.text(), instance.source,
                    instance.time(problem.due_date()).text()));
  }
  return {cost, instance.time(*time), claim.cost.has_value(), claim.start.has_value()};
}

}  // namespace mega::experiment
