#pragma once

// Holds results against the reference.

#include <optional>
#include <string>

#include "backends/reference/model.hpp"
#include "mega/general_solve.hpp"

namespace mega {

/// What is wrong, unless the definition gives the schedule its cost and the bound is not above it.
std::optional<std::string> answer_fault(const Problem& problem, const Solution& solution);
std::optional<std::string> answer_fault(const GeneralProblem& problem,
                                        const GeneralSolution& solution);
/// Throws ValidationError for an answer_fault().
void validate_answer(const Problem& problem, const Solution& solution);
void validate_answer(const GeneralProblem& problem, const GeneralSolution& solution);

/// The same for a member of a population, whose cost is a score.
inline void validate_row(const Problem& problem, const Solution& solution) {
  validate_answer(problem, solution);
}
void validate_row(const GeneralProblem& problem, const Solution& solution);

/// Throws ValidationError unless the reference evaluates `sequence` to `evaluated`. `number` is its
/// place in its batch, from 1.
void validate_evaluation(const reference::Model& model, const EvaluationRules& rules,
                         std::span<const JobIndex> sequence, const Schedule& evaluated,
                         std::size_t number);

}  // namespace mega
