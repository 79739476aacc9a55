#pragma once

#include "ga/communicator.hpp"
#include "ga/evolution.hpp"
#include "mega/general_solve.hpp"
#include "model/sequences.hpp"

namespace mega {

/// How a run outlives its process.
struct Persistence {
  ga::Persistence of_population{};
  /// As that of ga::Persistence, whose own is not used, but with a finished answer.
  std::function<void(const GeneralSolution&)> save_answer{};
  /// An earlier answer, which the exact solver starts from.
  std::optional<Sequences> start{};
};

/// solve() with checkpoints, and with MEGA's islands spread over `processes`, which all call it. A
/// Problem's answer has no assignments, since its sequence and its start say all.
GeneralSolution solve(const Problem& problem, const Options& options, const Hooks& hooks,
                      const Persistence& persistence, ga::Communicator& processes);
GeneralSolution solve(const GeneralProblem& problem, const Options& options, const Hooks& hooks,
                      const Persistence& persistence, ga::Communicator& processes);

/// Throws what solve() would before its first generation: for too many jobs, a back end that is
/// unavailable, or too little memory. `options` must have its defaults filled in. Returns the bytes
/// of host memory to allow for the run.
double require_runnable(const Problem& problem, const Options& options);
double require_runnable(const GeneralProblem& problem, const Options& options);

}  // namespace mega
