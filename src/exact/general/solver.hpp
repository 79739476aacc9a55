#pragma once

// The exact solver for due dates for each job and parallel machines. docs/exact-due-dates.md
// explains it in prose. It tightens a Lagrangian relaxation until its bound meets the best
// schedule, and each relaxation guides the local search of src/local_search. The files, from the
// bottom up:
//
//   dominance            which of several optimal schedules is kept, and what that rules out
//   capacity_relaxation  prices for machine time: a quick bound at any size and in any unit
//   multipliers          the relaxation of "each job runs once", in exact fixed point
//   time_graph           its shortest paths over time
//   network              the same with only the neighbours that dominance allows
//   ascent               moves the multipliers by space_dilation, and prunes the graph
//   beam_search          finds schedules in the network, and is exact once that is small
//   sublimation          for one machine, makes a few jobs at a time run exactly once
//   branch_and_bound     for several, splits the jobs' windows
//   proof                those steps in order
//   coarse_instance      a relaxation in larger units, where the times are too many
//   subset_program       a proof for few jobs in any unit
//   strategy             chooses among all these

#include <cstdint>
#include <functional>

#include "mega/dated_problem.hpp"
#include "mega/solution.hpp"
#include "model/stopper.hpp"

namespace mega::dated_exact {

struct Resources {
  unsigned threads = 1;
  double bytes = 8e9;  ///< Of memory that is free.
  std::uint64_t seed = 1;
};

/// The capacity relaxation's bound. The work is fixed, not timed, so it is the same on every run.
Cost lower_bound(const DatedProblem& problem);

/// Searches until the schedule, a row, is proven optimal or `stopper` has a reason. Without a time
/// limit, it also ends when no proof is within reach and the search stalls. The bound is valid
/// either way.
Solution solve(const DatedProblem& problem, const Resources& resources, const Stopper& stopper,
               const std::function<void(const Progress&)>& on_progress = {});

}  // namespace mega::dated_exact
