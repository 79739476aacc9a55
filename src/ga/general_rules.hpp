#pragma once

// What the definition and the fast back ends both take as given for a DatedProblem.

#include <optional>

#include "mega/dated_problem.hpp"
#include "mega/options.hpp"

namespace mega::dated {

/// The sort moves a job at most this many places forward, which bounds its work on a random row.
inline constexpr unsigned kMostExchanges = 8;

/// The h of the paper's fitness. It hardly changes the roulette, so no due date is made up for it.
inline constexpr double kFitnessFactor = 1;

/// Roughly what a CPU takes to evaluate a row, for sharing out work.
inline constexpr std::size_t kNanosecondsPerJob = 16;

/// The same problem as a Problem, if it has one machine, one date, no window and no release time.
std::optional<Problem> as_common_due_date(const std::vector<DatedJob>& dated_jobs,
                                          std::uint32_t machines);
inline std::optional<Problem> as_common_due_date(const DatedProblem& problem) {
  return as_common_due_date(problem.jobs(), problem.machines());
}
/// The other way.
DatedProblem as_dated(const Problem& problem);

/// No job of a best timing ends later than this.
Time horizon(const DatedProblem& problem);

/// Throws InputError for a start rule that needs a common due date, or too long a row.
void require_evaluable(const DatedProblem& problem, const EvaluationRules& rules);

}  // namespace mega::dated
