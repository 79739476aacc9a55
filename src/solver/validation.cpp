#include "solver/validation.hpp"

#include <fmt/core.h>

#include "mega/errors.hpp"
#include "model/permutation.hpp"

namespace mega {
namespace {

std::optional<std::string> cost_fault(Cost cost, const Solution& solution) {
  if (cost != solution.schedule.cost) {
    return fmt::format("cost {}, where the reference has {}", solution.schedule.cost, cost);
  }
  if (solution.lower_bound > cost) {
    return fmt::format("the lower bound {} is above its cost {}", solution.lower_bound, cost);
  }
  return std::nullopt;
}

void require_no_fault(const std::optional<std::string>& fault, const Solution& solution) {
  if (fault) {
    throw ValidationError(fmt::format("validation failed in generation {}, best individual: {}",
                                      solution.generations, *fault));
  }
}

}  // namespace

std::optional<std::string> answer_fault(const Problem& problem, const Solution& solution) {
  const Schedule& schedule = solution.schedule;
  if (auto fault = permutation_fault(schedule.sequence, problem.size())) return fault;
  if (schedule.start < 0 || schedule.start > problem.due_date()) {
    return fmt::format("start {} is not between 0 and the due date", schedule.start);
  }
  return cost_fault(cost_of(problem, schedule.sequence, schedule.start), solution);
}

std::optional<std::string> answer_fault(const DatedProblem& problem, const Solution& solution) {
  const Schedule& schedule = solution.schedule;
  if (auto fault = permutation_fault(schedule.sequence, problem.row_length())) return fault;
  const std::vector<Assignment> assignments = best_timing(problem, schedule.sequence);
  if (schedule.start != assignments.front().start) {
    return fmt::format("start {}, where the reference has {}", schedule.start,
                       assignments.front().start);
  }
  return cost_fault(cost_of_assignments(problem, assignments), solution);
}

void validate_answer(const Problem& problem, const Solution& solution) {
  require_no_fault(answer_fault(problem, solution), solution);
}

void validate_answer(const DatedProblem& problem, const Solution& solution) {
  require_no_fault(answer_fault(problem, solution), solution);
}

void validate_evaluation(const reference::Model& model, const EvaluationRules& rules,
                         std::span<const JobIndex> sequence, const Schedule& evaluated,
                         std::size_t number) {
  Schedule expected{{sequence.begin(), sequence.end()}};
  model.evaluate(rules, expected);
  if (evaluated == expected) return;
  throw ValidationError(fmt::format(
      "validation failed: sequence {} differs from the reference's evaluation", number));
}

}  // namespace mega
