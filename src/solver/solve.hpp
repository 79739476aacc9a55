#pragma once

#include "ga/communicator.hpp"
#include "ga/evolution.hpp"
#include "mega/solve.hpp"

namespace mega {

/// solve() with checkpoints, and with MEGA's islands spread over `processes`, which all call it.
Solution solve_with(const Problem& problem, const Options& options, const Hooks& hooks,
                    const ga::Persistence& persistence, ga::Communicator& processes);

/// Throws what solve() would before its first generation: for too many jobs, a back end that is
/// unavailable, or too little memory. `options` must have its defaults filled in.
void require_runnable(const Problem& problem, const Options& options);

/// What is wrong, unless the definition gives the schedule its cost and the bound is not above it.
std::optional<std::string> answer_fault(const Problem& problem, const Solution& solution);
/// Throws ValidationError for an answer_fault().
void validate_answer(const Problem& problem, const Solution& solution);

}  // namespace mega
