#include "solver/validation.hpp"

#include <fmt/core.h>

#include "mega/errors.hpp"
#include "model/checker.hpp"

namespace mega {
namespace {

std::optional<std::string> differs(const char* what, std::int64_t given, std::int64_t right) {
  if (given == right) return std::nullopt;
  return fmt::format("{} {}, where the reference has {}", what, given, right);
}

std::optional<std::string> cost_fault(Cost cost, const Solution& solution) {
  if (auto fault = differs("cost", solution.schedule.cost, cost)) return fault;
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

std::optional<std::string> answer_fault(const GeneralProblem& problem,
                                        const GeneralSolution& solution) {
  const std::vector<Assignment>& assignments = solution.assignments;
  if (auto fault = execution_fault(problem, assignments)) return fault;
  if (auto fault = differs("start", solution.schedule.start, assignments.front().start))
    return fault;
  const auto [cost, miss] = appraise(problem, assignments);
  if (auto fault = differs("miss", solution.miss, miss)) return fault;
  if (miss > 0) return differs("cost", solution.schedule.cost, cost);
  if (!solution.conflict.empty()) return "it meets latest ends that were proven to conflict";
  return cost_fault(problem.cost_of(assignments), solution);
}

void validate_row(const GeneralProblem& problem, const Solution& solution) {
  const Schedule& schedule = solution.schedule;
  require_no_fault(permutation_fault(schedule.sequence, problem.row_length()), solution);
  const std::vector<Assignment> assignments = problem.best_timing(schedule.sequence);
  require_no_fault(differs("start", schedule.start, assignments.front().start), solution);
  const auto [cost, miss] = appraise(problem, assignments);
  require_no_fault(cost_fault(problem.scoring().score(cost, miss), solution), solution);
}

void validate_answer(const Problem& problem, const Solution& solution) {
  require_no_fault(answer_fault(problem, solution), solution);
}

void validate_answer(const GeneralProblem& problem, const GeneralSolution& solution) {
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
