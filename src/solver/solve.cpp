#include "solver/solve.hpp"

#include <new>
#include <utility>

#include "backends/backend_factory.hpp"
#include "backends/checked_population.hpp"
#include "backends/reference/evaluate.hpp"
#include "exact/common_due_date/solver.hpp"
#include "exact/general/solver.hpp"
#include "ga/general_rules.hpp"
#include "solver/defaults.hpp"
#include "solver/memory_check.hpp"
#include "solver/validation.hpp"
#include "system/resources.hpp"

namespace mega {
namespace {

/// Bytes on this process for each individual of the whole population.
template <class AnyProblem>
Footprint footprint_each(const AnyProblem& problem, const Options& options,
                         const BackendFactory& factory, const ga::Communicator& processes) {
  const unsigned own_islands = (options.ga.islands + processes.size() - 1) / processes.size();
  const double share = static_cast<double>(own_islands) / options.ga.islands;
  Footprint each = factory.footprint(1);
  if (options.validate == Validate::kAll) each.host += open_reference(problem)->footprint(1).host;
  return {each.host * share, each.device * share};
}

template <class AnyProblem>
std::unique_ptr<BackendFactory> open_for_run(const AnyProblem& problem, const Options& options,
                                             const ga::Communicator& processes) {
  auto backend = open_backend(problem, options.hardware);
  require_memory(options.ga.population.value_or(0),
                 footprint_each(problem, options, *backend, processes), *backend);
  return backend;
}

/// Evaluates an evaluated schedule again while that makes it cheaper.
void polish(const DatedProblem& problem, const EvaluationRules& rules, Schedule& schedule) {
  const auto model = reference::model_of(problem);
  for (Cost before = kCostLimit; schedule.cost < before;) {
    before = schedule.cost;
    model->evaluate(rules, schedule);
  }
}

void polish(const Problem& problem, const EvaluationRules& rules, Schedule& schedule) {
  reference::evaluate_to_fixpoint(problem, rules, schedule);
}

Cost bound_of(const Problem& problem) { return exact::lower_bound(problem); }
Cost bound_of(const DatedProblem& problem) { return dated_exact::lower_bound(problem); }

template <class AnyProblem>
Solution run_mega(const AnyProblem& problem, const Options& options, const Stopper& stopper,
                  const Hooks& hooks, const ga::Persistence& persistence,
                  ga::Communicator& processes) {
  const auto backend = open_for_run(problem, options, processes);
  const ga::PopulationSpec whole{.size = options.ga.population.value_or(0),
                                 .seed = options.seed,
                                 .ga = options.ga,
                                 .readable_children = options.validate == Validate::kAll};

  const auto model = reference::model_of(problem);
  const auto make = [&](const ga::PopulationSpec& spec) -> std::unique_ptr<ga::Population> {
    auto population = backend->population(spec);
    if (options.validate == Validate::kBest) return population;
    return std::make_unique<CheckedPopulation>(std::move(population), model, spec);
  };
  const ga::PopulationSpec first_island{
      .size = ga::island_size(whole.size, options.ga.islands, 0),
      .local_islands = ga::local_islands(options.ga.islands, processes)};
  ga::Islands islands(model->row_length(), whole, make, processes,
                      backend->island_loop(first_island));
  const Cost bound = bound_of(problem);
  const auto finish = [&](Solution solution) {
    solution.platform = backend->platform(first_island);
    // Before evaluating it again, which would mend a wrong cost.
    validate_answer(problem, solution);
    polish(problem, options.ga.rules, solution.schedule);
    return solution;
  };
  ga::Persistence finishing = persistence;
  if (persistence.save_answer) {
    finishing.save_answer = [&](const Solution& answer) {
      try {
        persistence.save_answer(finish(answer));
      } catch (const ValidationError&) {
        return;  // The end of the run reports it.
      }
    };
  }
  return finish(ga::Evolution(islands, options, bound, stopper, hooks, finishing).run());
}

template <class AnyProblem, class Search>
Solution run(const AnyProblem& problem, const Options& filled, const Hooks& hooks,
             const Search& search) {
  const Stopper stopper(filled.stop, hooks.stop);
  try {
    Solution solution = search(stopper);
    validate_answer(problem, solution);
    return solution;
  } catch (const std::bad_alloc&) {
    throw UnavailableError("the run ran out of host memory");
  }
}

}  // namespace

void require_runnable(const Problem& problem, const Options& options) {
  if (options.algorithm == Algorithm::kMega) open_for_run(problem, options, ga::Communicator());
}

void require_runnable(const DatedProblem& problem, const Options& options) {
  if (options.algorithm == Algorithm::kExact) return;
  dated::require_evaluable(problem, options.ga.rules);
  open_for_run(problem, options, ga::Communicator());
}

Solution solve(const Problem& problem, const Options& options, const Hooks& hooks,
               const ga::Persistence& persistence, ga::Communicator& processes) {
  const Options filled = with_defaults(options, problem.size());
  return run(problem, filled, hooks, [&](const Stopper& stopper) {
    return filled.algorithm == Algorithm::kExact
               ? exact::solve(problem, stopper, hooks.on_progress)
               : run_mega(problem, filled, stopper, hooks, persistence, processes);
  });
}

DatedSolution solve(const DatedProblem& problem, const Options& options, const Hooks& hooks,
                    const ga::Persistence& persistence, ga::Communicator& processes) {
  if (const std::optional<Problem> common = dated::as_common_due_date(problem)) {
    DatedSolution solution{solve(*common, options, hooks, persistence, processes), {}};
    Time time = solution.schedule.start;
    for (const JobIndex job : solution.schedule.sequence) {
      solution.assignments.push_back({job, 0, std::exchange(time, time + problem.jobs()[job].p)});
    }
    return solution;
  }
  if (options.algorithm == Algorithm::kMega) dated::require_evaluable(problem, options.ga.rules);
  const Options filled = with_dated_defaults(options, problem.size());
  const Solution solution = run(problem, filled, hooks, [&](const Stopper& stopper) {
    if (filled.algorithm == Algorithm::kMega)
      return run_mega(problem, filled, stopper, hooks, persistence, processes);
    const dated_exact::Resources resources{resolve_threads(filled.hardware.threads),
                                           available_memory().bytes, filled.seed};
    return dated_exact::solve(problem, resources, stopper, hooks.on_progress);
  });
  return {solution, best_timing(problem, solution.schedule.sequence)};
}

DatedSolution solve_dated(const DatedProblem& problem, const Options& options, const Hooks& hooks) {
  ga::Communicator alone;
  return solve(problem, options, hooks, {}, alone);
}

Solution solve(const Problem& problem, const Options& options, const Hooks& hooks) {
  ga::Communicator alone;
  return solve(problem, options, hooks, {}, alone);
}

std::string_view version() { return MEGA_VERSION; }

}  // namespace mega
