#pragma once

// What the definition and the fast back ends both take as given for a GeneralProblem.

#include "mega/general_problem.hpp"
#include "mega/options.hpp"

namespace mega::ga {

/// Adjacent pairwise interchange moves a job at most this many places forward, which bounds its
/// work on a random row.
inline constexpr unsigned kMostExchanges = 8;

/// The h of the paper's fitness. It hardly changes the roulette, so no due date is made up for it.
inline constexpr double kFitnessFactor = 1;

/// Roughly what a CPU takes to evaluate a row, for sharing out work.
inline constexpr std::size_t kNanosecondsPerJob = 16;

/// Throws InputError for a start rule that needs a common due date, or too long a row.
void require_evaluable(const GeneralProblem& problem, const EvaluationRules& rules);

}  // namespace mega::ga
