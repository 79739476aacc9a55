#include "solver/solve.hpp"

#include <functional>
#include <new>
#include <utility>

#include "backends/backend_factory.hpp"
#include "backends/checked_population.hpp"
#include "backends/memetic/factory.hpp"
#include "backends/reference/evaluate.hpp"
#include "backends/reference/model.hpp"
#include "exact/common_due_date/solver.hpp"
#include "exact/general/proofs/conflict.hpp"
#include "exact/general/solver.hpp"
#include "ga/general_rules.hpp"
#include "model/scheduled_job.hpp"
#include "model/support.hpp"
#include "solver/defaults.hpp"
#include "solver/gpu_search.hpp"
#include "solver/memetic_stages.hpp"
#include "solver/memory_check.hpp"
#include "solver/validation.hpp"
#include "system/resources.hpp"

namespace mega {
namespace {

/// A genetic algorithm's populations: those that run, and those that `validate` checks them
/// against.
struct Factories {
  std::unique_ptr<PopulationFactory> asked;
  std::unique_ptr<PopulationFactory> reference;  ///< Null unless all is validated.
  double host_bytes = 0;                         ///< What this process's populations take.
};

template <class Open>
Factories open_for_run(const Options& options, const ga::Communicator& processes,
                       const Open& open) {
  Factories factories{open(options.hardware), nullptr};
  Footprint each = factories.asked->footprint(1);
  if (options.validate == Validate::kAll) {
    factories.reference = open(Hardware{Backend::kReference});
    each.host += factories.reference->footprint(1).host;
  }
  const unsigned own_islands = (options.ga.islands + processes.size() - 1) / processes.size();
  const double share = static_cast<double>(own_islands) / options.ga.islands;
  require_memory(options.ga.population.value_or(0), {each.host * share, each.device * share},
                 *factories.asked);
  factories.host_bytes = options.ga.population.value_or(0) * each.host * share;
  return factories;
}

template <class AnyProblem>
Factories open_mega(const AnyProblem& problem, const Options& options,
                    const ga::Communicator& processes) {
  return open_for_run(options, processes,
                      [&](const Hardware& hardware) { return open_backend(problem, hardware); });
}

Factories open_memetic(const GeneralProblem& problem, const Options& options,
                       const ga::Communicator& processes, const memetic::Stages& stages = {},
                       const Limits& limits = {}) {
  ga::require_evaluable(problem, {});
  const memetic::Course course{options.ga.population.value_or(0) / processes.size(),
                               options.ga.stretches, stages, limits};
  return open_for_run(options, processes, [&](const Hardware& hardware) {
    return memetic::open(problem, hardware, course);
  });
}

GeneralProblem as_general(const Problem& problem) { return GeneralProblem(problem); }
std::reference_wrapper<const GeneralProblem> as_general(const GeneralProblem& problem) {
  return problem;
}

std::size_t row_length(const Problem& problem) { return problem.size(); }
std::size_t row_length(const GeneralProblem& problem) { return problem.row_length(); }

/// Evaluates an evaluated schedule again while that makes it cheaper.
void polish(const GeneralProblem& problem, const EvaluationRules& rules, Schedule& schedule) {
  const auto model = reference::model_of(problem);
  for (Cost before = kCostLimit; schedule.cost < before;) {
    before = schedule.cost;
    model->evaluate(rules, schedule);
  }
}

void polish(const Problem& problem, const EvaluationRules& rules, Schedule& schedule) {
  reference::evaluate_to_fixpoint(problem, rules, schedule);
}

Cost bound_of(const Problem& problem) { return exact::common::lower_bound(problem); }
Cost bound_of(const GeneralProblem& problem) { return exact::general::lower_bound(problem); }

Cost least_with_miss(const Problem& /*problem*/) { return kCostLimit; }
Cost least_with_miss(const GeneralProblem& problem) { return problem.scoring().least_with_miss; }

GeneralSolution answer_of(const Problem& /*problem*/, const Solution& solution) {
  return {{solution, {}}};
}

GeneralSolution answer_of(const GeneralProblem& problem, const Solution& solution) {
  return exact::general::timed_with_conflict(problem, solution);
}

template <class AnyProblem>
GeneralSolution evolve(const AnyProblem& problem, const Factories& factories,
                       const Options& options, const Stopper& stopper, const Hooks& hooks,
                       const Persistence& persistence, ga::Communicator& processes) {
  const auto& backend = factories.asked;
  const ga::PopulationSpec whole{.size = options.ga.population.value_or(0),
                                 .seed = options.seed,
                                 .ga = options.ga,
                                 .readable_children = options.validate == Validate::kAll};

  const auto make = [&](const ga::PopulationSpec& spec) -> std::unique_ptr<ga::Population> {
    auto population = backend->population(spec);
    if (!factories.reference) return population;
    return std::make_unique<CheckedPopulation>(
        std::move(population), factories.reference->population(spec), row_length(problem), spec);
  };
  const ga::PopulationSpec first_island{
      .size = ga::island_size(whole.size, options.ga.islands, 0),
      .local_islands = ga::local_islands(options.ga.islands, processes)};
  ga::Islands islands(row_length(problem), whole, make, processes,
                      backend->island_loop(first_island));
  const Cost bound = bound_of(problem);
  const auto finish = [&](Solution solution) {
    solution.platform = backend->platform(first_island);
    // Before evaluating it again, which would mend a wrong cost.
    validate_row(problem, solution);
    if (options.algorithm == Algorithm::kMega) polish(problem, options.ga.rules, solution.schedule);
    return answer_of(problem, solution);
  };
  ga::Persistence finishing = persistence.of_population;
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

template <class AnyProblem>
GeneralSolution run_genetic(const AnyProblem& problem, const Options& options,
                            const Stopper& stopper, const Hooks& hooks,
                            const Persistence& persistence, ga::Communicator& processes) {
  if (options.algorithm == Algorithm::kMega)
    return evolve(problem, open_mega(problem, options, processes), options, stopper, hooks,
                  persistence, processes);
  const GeneralProblem& general = as_general(problem);
  MemeticStages stages(stopper, options.ga.generations.value_or(0));
  const Limits limits{[&] { return stopper.cut_short().has_value(); }};
  const Hooks pacing{hooks.stop, [&](const Progress& progress) {
                       stages.plan_after(progress.generation);
                       if (hooks.on_progress) hooks.on_progress(progress);
                     }};
  return evolve(problem, open_memetic(general, options, processes, std::cref(stages), limits),
                options, stopper, pacing, persistence, processes);
}

GeneralSolution solve_exactly(const GeneralProblem& problem, const Options& options,
                              const Stopper& stopper, const Hooks& hooks,
                              const std::optional<Sequences>& start) {
  const unsigned threads = resolve_threads(options.hardware.threads);
  // The proofs and the search each have a set of threads, and the calling thread is in both.
  exact::general::Resources resources{threads, available_memory(2 * threads - 1).bytes,
                                      options.seed};
  resources.start = start;
  GpuSearch on_gpu(problem, options, stopper);
  if (on_gpu.is_wanted()) resources.other_search = std::bind_front(&GpuSearch::run, &on_gpu);
  GeneralSolution solution = exact::general::solve(problem, resources, stopper, hooks.on_progress);
  on_gpu.describe(solution.platform);
  return solution;
}

template <class AnyProblem, class Search>
GeneralSolution run(const AnyProblem& problem, const Options& filled, const Hooks& hooks,
                    const Search& search) {
  const Stopper stopper(filled.stop, hooks.stop, least_with_miss(problem));
  try {
    GeneralSolution solution = search(stopper);
    validate_answer(problem, solution);
    return solution;
  } catch (const std::bad_alloc&) {
    throw UnavailableError("the run ran out of host memory");
  }
}

}  // namespace

double require_runnable(const Problem& problem, const Options& options) {
  constexpr double kLargestTable = 250e6;  // The dynamic program takes up to this many bytes.
  if (options.algorithm == Algorithm::kExact) return kLargestTable;
  if (options.algorithm == Algorithm::kMemetic)
    return require_runnable(GeneralProblem(problem), options);
  return open_mega(problem, options, ga::Communicator()).host_bytes;
}

double require_runnable(const GeneralProblem& problem, const Options& options) {
  if (options.algorithm == Algorithm::kExact) return exact::general::kLargestGraphBytes;
  if (options.algorithm == Algorithm::kMemetic)
    return open_memetic(problem, options, ga::Communicator()).host_bytes;
  ga::require_evaluable(problem, options.ga.rules);
  return open_mega(problem, options, ga::Communicator()).host_bytes;
}

GeneralSolution solve(const Problem& problem, const Options& options, const Hooks& hooks,
                      const Persistence& persistence, ga::Communicator& processes) {
  const Options filled = with_defaults(options, problem.size());
  return run(problem, filled, hooks, [&](const Stopper& stopper) {
    return filled.algorithm == Algorithm::kExact
               ? answer_of(problem, exact::common::solve(problem, stopper, hooks.on_progress))
               : run_genetic(problem, filled, stopper, hooks, persistence, processes);
  });
}

GeneralSolution solve(const GeneralProblem& problem, const Options& options, const Hooks& hooks,
                      const Persistence& persistence, ga::Communicator& processes) {
  if (const std::optional<Problem> common = as_common_due_date(problem)) {
    GeneralSolution solution = solve(*common, options, hooks, persistence, processes);
    for (const ScheduledJob& one : scheduled_jobs(*common, solution.schedule))
      solution.assignments.push_back({one.job, 0, one.start});
    return solution;
  }
  if (options.algorithm == Algorithm::kMega) ga::require_evaluable(problem, options.ga.rules);
  const Options filled = with_general_defaults(options, problem);
  return run(problem, filled, hooks, [&](const Stopper& stopper) {
    if (filled.algorithm != Algorithm::kExact)
      return run_genetic(problem, filled, stopper, hooks, persistence, processes);
    return solve_exactly(problem, filled, stopper, hooks, persistence.start);
  });
}

Solution v1_3::solve(const Problem& problem, const Options& options, const Hooks& hooks) {
  ga::Communicator alone;
  return mega::solve(problem, options, hooks, {}, alone);
}

GeneralSolution v1_3::solve_general(const GeneralProblem& problem, const Options& options,
                                    const Hooks& hooks) {
  ga::Communicator alone;
  return mega::solve(problem, options, hooks, {}, alone);
}

DatedSolution v1_3::solve_dated(const DatedProblem& problem, const Options& options,
                                const Hooks& hooks) {
  return v1_3::solve_general(GeneralProblem(problem), options, hooks);
}

std::string_view version() { return MEGA_VERSION; }

}  // namespace mega
