#include "solver/validation.hpp"

#include <fmt/core.h>

#include "backends/reference/evaluate.hpp"
#include "mega/errors.hpp"
#include "problem/permutation.hpp"

namespace mega {

std::optional<std::string> answer_fault(const Problem& problem, const Solution& solution) {
  const Schedule& schedule = solution.schedule;
  if (auto fault = permutation_fault(schedule.sequence, problem.size())) return fault;
  if (schedule.start < 0 || schedule.start > problem.due_date()) {
    return fmt::format("start {} is not between 0 and the due date", schedule.start);
  }
  const Cost cost = cost_of(problem, schedule.sequence, schedule.start);
  if (cost != schedule.cost) {
    return fmt::format("cost {}, where the reference has {}", schedule.cost, cost);
  }
  if (solution.lower_bound > cost) {
    return fmt::format("the lower bound {} is above its cost {}", solution.lower_bound, cost);
  }
  return std::nullopt;
}

void validate_answer(const Problem& problem, const Solution& solution) {
  if (const auto fault = answer_fault(problem, solution)) {
    throw ValidationError(fmt::format("validation failed in generation {}, best individual: {}",
                                      solution.generations, *fault));
  }
}

void validate_evaluation(const Problem& problem, const EvaluationRules& rules,
                         std::span<const JobIndex> sequence, const Schedule& evaluated,
                         std::size_t number) {
  Schedule expected{{sequence.begin(), sequence.end()}};
  reference::evaluate(problem, rules, expected);
  if (evaluated == expected) return;
  throw ValidationError(fmt::format(
      "validation failed: sequence {} differs from the reference's evaluation", number));
}

}  // namespace mega
