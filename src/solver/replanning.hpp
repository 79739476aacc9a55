#pragma once

#include "mega/general_solve.hpp"
#include "model/sequences.hpp"

namespace mega {

/// The exact solver, for a problem that had a plan before. `earlier` has those of its jobs that are
/// left. It first searches with each of them on its machine, and moves single jobs where that
/// gains. Then it searches freely, which gives the bound. That plan is taken if it is proven, or if
/// each further job that it moves gains half of a job's mean cost.
GeneralSolution solve_again(const GeneralProblem& problem, Sequences earlier,
                            const Options& options, const Hooks& hooks);

}  // namespace mega
