#pragma once

#include "ga/communicator.hpp"
#include "ga/evolution.hpp"
#include "mega/dated_solve.hpp"

namespace mega {

/// solve() with checkpoints, and with MEGA's islands spread over `processes`, which all call it.
Solution solve(const Problem& problem, const Options& options, const Hooks& hooks,
               const ga::Persistence& persistence, ga::Communicator& processes);
DatedSolution solve(const DatedProblem& problem, const Options& options, const Hooks& hooks,
                    const ga::Persistence& persistence, ga::Communicator& processes);

/// Throws what solve() would before its first generation: for too many jobs, a back end that is
/// unavailable, or too little memory. `options` must have its defaults filled in.
void require_runnable(const Problem& problem, const Options& options);
void require_runnable(const DatedProblem& problem, const Options& options);

}  // namespace mega
