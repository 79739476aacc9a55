// `evaluate` and `verify`: the user's own sequences.

#include <fmt/core.h>

#include <algorithm>

#include "backends/reference/evaluate.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "config/names.hpp"
#include "input/sequences.hpp"
#include "mega/evaluator.hpp"
#include "output/result.hpp"
#include "output/run_summary.hpp"
#include "text/csv.hpp"

namespace mega::cli {
namespace {

Config config_of_one_run(const Arguments& arguments) {
  const Settings settings = arguments.settings();
  if (!settings.axes().empty()) {
    settings.axes().front().list.fail(
        "this command takes one instance, not a sweep; fix each swept key with --set");
  }
  return read_config(settings);
}

std::vector<Schedule> evaluate_all(const Problem& problem, const Options& options,
                                   Evaluator& evaluator, const std::vector<JobIndex>& rows) {
  const std::size_t n = problem.size();
  std::vector<Gene> genes(rows.begin(), rows.end());
  std::vector<Cost> costs(rows.size() / n);
  std::vector<Time> starts(costs.size());
  evaluator.evaluate(genes, genes, costs, starts, Rows::kTrusted);

  const auto best =
      static_cast<std::size_t>(std::min_element(costs.begin(), costs.end()) - costs.begin());
  std::vector<Schedule> schedules;
  for (std::size_t i = 0; i < costs.size(); ++i) {
    schedules.push_back({{genes.data() + i * n, genes.data() + (i + 1) * n}, starts[i], costs[i]});
    if (i != best && options.validate == Validate::kBest) continue;
    Schedule expected{{rows.data() + i * n, rows.data() + (i + 1) * n}};
    reference::evaluate(problem, options.ga.rules, expected);
    if (schedules.back() != expected) {
      throw ValidationError(fmt::format(
          "validation failed: sequence {} differs from the reference's evaluation", i + 1));
    }
  }
  return schedules;
}

}  // namespace

void evaluate_command(const Arguments& arguments) {
  const Config config = config_of_one_run(arguments);
  const Instance instance = make_instance(load_jobs(config), config.h, config.due_date);
  Evaluator evaluator(instance.problem, config.options.hardware, config.options.ga.rules);
  const std::vector<JobIndex> rows =
      read_population(read_text(arguments.file), instance.names, instance.problem.size());

  Json list = Json::array();
  std::string csv;
  for (const Schedule& one : evaluate_all(instance.problem, config.options, evaluator, rows)) {
    const Decimal cost = instance.cost(one.cost);
    const Decimal start = instance.time(one.start);
    if (arguments.json) {
      list.push_back({{"cost", exact_json(cost)},
                      {"start", exact_json(start)},
                      {"sequence", sequence_json(instance.names, one.sequence)}});
    } else {
      csv += fmt::format("{},{},{}\n", cost.text(), start.text(),
                         csv_cell(sequence_text(instance.names, one.sequence)));
    }
  }
  const Platform& platform = evaluator.platform();
  if (!arguments.quiet)
    print_aside(fmt::format("cost, start and sequence, by {}\n", platform_text(platform)));
  print(!arguments.json ? csv
                        : dump_pretty({{"format", kResultFormat},
                                       {"backend", name_of(platform.backend)},
                                       {"device", platform.device},
                                       {"rows", list}}));
}

void verify_command(const Arguments& arguments) {
  const Config config = config_of_one_run(arguments);
  const JobList jobs = load_jobs(config);
  const Text text = read_text(arguments.file);
  ClaimedSchedule claim = read_claimed_schedule(text, jobs.names, jobs.jobs.size());
  if (!arguments.start.empty()) {
    claim = {claim.sequence, Decimal::parse(arguments.start), std::nullopt};
    if (!claim.start || claim.start->digits < 0)
      throw InputError(
          fmt::format("--start must be a number, 0 or more, not {}", cited(arguments.start)));
  }

  const Instance instance =
      make_instance(jobs, config.h, config.due_date, claim.start ? claim.start->places : 0);
  const Problem& problem = instance.problem;
  const std::optional<Time> start =
      claim.start ? claim.start->scaled(instance.time_places) : best_start(problem, claim.sequence);
  if (!start) text.fail("the start time is too large");
  const Decimal cost = instance.cost(cost_of(problem, claim.sequence, *start));
  if (claim.cost && claim.cost->text() != cost.text()) {
    throw ValidationError(
        fmt::format("{}: validation failed: it gives the cost {}, and the definition gives {} for "
                    "{} with due date {}",
                    text.name, claim.cost->text(), cost.text(), instance.source,
                    instance.time(problem.due_date()).text()));
  }

  if (arguments.json) {
    return print(dump_pretty({{"format", kResultFormat},
                              {"valid", true},
                              {"cost", exact_json(cost)},
                              {"start", exact_json(instance.time(*start))},
                              {"start_given", claim.start.has_value()}}));
  }
  print(fmt::format("The sequence is valid.\nCost   {}{}\nStart  {}{}\n", cost.text(),
                    claim.cost ? " (as the file says)" : "", instance.time(*start).text(),
                    claim.start ? "" : " (no start time was given, so this is the best one)"));
}

}  // namespace mega::cli
