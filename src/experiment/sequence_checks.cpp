#include "experiment/sequence_checks.hpp"

#include <algorithm>

#include "io/input/sequences.hpp"
#include "io/text/text_file.hpp"
#include "solver/batch_evaluator.hpp"
#include "solver/validation.hpp"

namespace mega::experiment {

EvaluatedSequences evaluate_sequences(const Config& config, const std::filesystem::path& file) {
  const Options& options = config.options;
  Instance instance = load_instance(config, load_jobs(config));
  const std::size_t n = instance.row_length();
  BatchEvaluator evaluator = instance.visit([&](const auto& problem) {
    return BatchEvaluator(problem, options.hardware, options.ga.rules);
  });
  const auto model =
      instance.visit([](const auto& problem) { return reference::model_of(problem); });
  const std::vector<JobIndex> rows = read_population(read_text(file), instance.row_names(), n);

  std::vector<Gene> genes(rows.begin(), rows.end());
  std::vector<Cost> costs(rows.size() / n);
  std::vector<Time> starts(costs.size());
  evaluator.evaluate(
      {costs.size(), genes.data(), genes.data(), costs.data(), starts.data(), /*trusted=*/true});

  const Cost* const best = &*std::min_element(costs.begin(), costs.end());
  std::vector<Schedule> schedules;
  for (std::size_t i = 0; i < costs.size(); ++i) {
    schedules.push_back({{genes.data() + i * n, genes.data() + (i + 1) * n}, starts[i], costs[i]});
    if (&costs[i] != best && options.validate == Validate::kBest) continue;
    validate_evaluation(*model, options.ga.rules, {&rows[i * n], n}, schedules.back(), i + 1);
  }
  return {std::move(instance), evaluator.platform(), std::move(schedules)};
}

}  // namespace mega::experiment
