#include "solver/solve.hpp"

#include <new>
#include <utility>

#include "backends/backend_factory.hpp"
#include "backends/checked_population.hpp"
#include "backends/reference/evaluate.hpp"
#include "exact/exact.hpp"
#include "solver/defaults.hpp"
#include "solver/memory_check.hpp"
#include "solver/validation.hpp"

namespace mega {
namespace {

/// Bytes on this process for each individual of the whole population.
Footprint footprint_each(const Problem& problem, const Options& options,
                         const BackendFactory& factory, const ga::Communicator& processes) {
  const unsigned own_islands = (options.ga.islands + processes.size() - 1) / processes.size();
  const double share = static_cast<double>(own_islands) / options.ga.islands;
  Footprint each = factory.footprint(1);
  if (options.validate == Validate::kAll) each.host += open_reference(problem)->footprint(1).host;
  return {each.host * share, each.device * share};
}

std::unique_ptr<BackendFactory> open_for_run(const Problem& problem, const Options& options,
                                             const ga::Communicator& processes) {
  auto backend = open_backend(problem, options.hardware);
  require_memory(options.ga.population.value_or(0),
                 footprint_each(problem, options, *backend, processes), *backend);
  return backend;
}

Solution run_mega(const Problem& problem, const Options& options, const Stopper& stopper,
                  const Hooks& hooks, const ga::Persistence& persistence,
                  ga::Communicator& processes) {
  const auto backend = open_for_run(problem, options, processes);
  const ga::PopulationSpec whole{.size = options.ga.population.value_or(0),
                                 .seed = options.seed,
                                 .ga = options.ga,
                                 .readable_children = options.validate == Validate::kAll};

  const auto make = [&](const ga::PopulationSpec& spec) -> std::unique_ptr<ga::Population> {
    auto population = backend->population(spec);
    if (options.validate == Validate::kBest) return population;
    return std::make_unique<CheckedPopulation>(std::move(population), problem, spec);
  };
  const ga::PopulationSpec first_island{.size = ga::island_size(whole.size, options.ga.islands, 0),
                                        .local_islands = ga::local_islands(options.ga.islands, processes)};
  ga::Islands islands(problem.size(), whole, make, processes, backend->island_loop(first_island));
  const Cost bound = exact::lower_bound(problem);
  const auto finish = [&](Solution solution) {
    solution.platform = backend->platform(first_island);
    validate_answer(problem,
                    solution);  // Before evaluating it again, which would mend a wrong cost.
    reference::evaluate_to_fixpoint(problem, options.ga.rules, solution.schedule);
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

}  // namespace

void require_runnable(const Problem& problem, const Options& options) {
  if (options.algorithm == Algorithm::kMega) open_for_run(problem, options, ga::Communicator());
}

Solution solve(const Problem& problem, const Options& options, const Hooks& hooks,
               const ga::Persistence& persistence, ga::Communicator& processes) {
  const Options filled = with_defaults(options, problem.size());
  const Stopper stopper(filled.stop, hooks.stop);
  try {
    Solution solution = filled.algorithm == Algorithm::kExact
                            ? exact::solve(problem, stopper, hooks.on_progress)
                            : run_mega(problem, filled, stopper, hooks, persistence, processes);
    validate_answer(problem, solution);
    return solution;
  } catch (const std::bad_alloc&) {
    throw UnavailableError("the run ran out of host memory");
  }
}

Solution solve(const Problem& problem, const Options& options, const Hooks& hooks) {
  ga::Communicator alone;
  return solve(problem, options, hooks, {}, alone);
}

std::string_view version() { return MEGA_VERSION; }

}  // namespace mega
