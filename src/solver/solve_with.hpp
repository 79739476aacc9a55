#pragma once

#include "ga/communicator.hpp"
#include "ga/evolution.hpp"
#include "mega/solve.hpp"

namespace mega {

/// solve() with checkpoints, and with MEGA's islands spread over `processes`, which all call it.
Solution solve_with(const Problem& problem, const Options& options, const Hooks& hooks,
                    const ga::Persistence& persistence, ga::Communicator& processes);

/// Throws ValidationError unless the definition gives the schedule its cost, and the bound is
/// not above it.
void validate_answer(const Problem& problem, const Solution& solution);

}  // namespace mega
