#pragma once

// The exact solver for one machine and a common due date. docs/exact.md explains it in prose.
//
// Once it is known which jobs are early, the V shape fixes the sequence. So the problem is to
// choose the early set, subject to a knapsack constraint: the early jobs must fit before the due
// date. The cost is quadratic in that choice. The files, from the bottom up:
//
//   job_types         equal jobs as one type with a count
//   subproblem        a node of the search: some counts are fixed, the others are open
//   relaxation        a convex quadratic function of fractional counts that never exceeds the cost
//   descent           minimises that function in floating point
//   certificate       turns any such point into a bound and reduced costs, in exact integers
//   long_jobs         a limit on the number of early long jobs, and its price
//   dynamic_program   solves a subproblem, pruning states with the certificate
//   branch_and_bound  bounds, fixes, runs the dynamic program, and branches
//   straddlers        rules out the types that cannot span the due date
//   solver            one subproblem for each remaining case, with a growing budget

#include <functional>

#include "mega/problem.hpp"
#include "mega/solution.hpp"
#include "model/stopper.hpp"

namespace mega::exact::common {

/// The relaxation's bound. The work is fixed, not timed, so it is the same on every run.
Cost lower_bound(const Problem& problem);

/// Searches until the schedule is proven optimal or `stopper` has a reason. The bound is valid
/// either way.
Solution solve(const Problem& problem, const Stopper& stopper,
               const std::function<void(const Progress&)>& on_progress = {});

}  // namespace mega::exact::common
