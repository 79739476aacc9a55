#pragma once

#include <cstdint>

#include "mega/options.hpp"
#include "mega/schedule.hpp"

// The definition of an evaluation, written to be read. The fast back ends share none of it.

namespace mega::reference {

/// Sets the start and the cost of a permutation, and sorts it into a V if the rules say so.
void evaluate(const Problem& problem, const EvaluationRules& rules, Schedule& schedule);

/// Evaluates an evaluated schedule again until it stops changing. Its cost never rises.
void evaluate_to_fixpoint(const Problem& problem, const EvaluationRules& rules, Schedule& schedule);

/// How many jobs end by the due date.
std::uint32_t count_early(const Problem& problem, const Schedule& schedule);

}  // namespace mega::reference
