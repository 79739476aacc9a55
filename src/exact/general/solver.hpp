#pragma once

// The exact solver for the general problem. docs/exact-due-dates.md explains it in prose. It
// tightens a Lagrangian relaxation until its bound meets the best schedule, and each relaxation
// guides the local search of src/search. The files, from the bottom up:
//
// relaxations/
//   dominance            which of several optimal schedules is kept, and what that rules out
//   capacity_relaxation  prices for machine time: a quick bound at any size and in any unit
//   multipliers          the relaxation of "each job runs once", in exact fixed point
//   path_model           what the methods on a network know of identical machines or of a plant
//   time_graph           its shortest paths over time
//   network              the same with only the neighbours that dominance allows
//   ascent               moves the multipliers by space_dilation, and prunes the graph
//   coarse_problem       a relaxation in larger units, where the times are too many
//   identical_machines   a relaxation of a plant, for a first bound and first multipliers
// proofs/
//   context              the best schedule and bound, and what else the methods share
//   beam_search          finds schedules in the network, and is exact once that is small
//   sublimation          for one machine, makes a few jobs at a time run exactly once
//   branch_and_bound     for several, splits the jobs' windows as branching chooses
//   proof                those steps in order
//   subset_program       a proof for few jobs in any unit
//   conflict             jobs whose latest ends cannot all be met
// plants/
//   plant, families      the problem by kinds of machine, its dominance rules, and its grids
//   family_graph         shortest paths over time and the last family, by either minimum
//   smoothed_dual        the bound as a smooth function, which quasi_newton climbs
//   plant_bound          that climb at falling temperatures
//   completions          the exact bound, and what is left to pay from any time on
//   link_plant           the network of a plant
//   plant_subsets        a proof for few jobs in any unit, on cost_profile
// strategy               chooses among these for identical machines, and plant_strategy for plants
// incumbent_search       the memetic search, where no proof is in reach
// time_share             shares the time between that and a plant's bound and proof
// spare_search           the iterated search, on threads that a proof leaves idle
// search_threads         the run's threads, and which of those searches they run when

#include <cstdint>
#include <functional>
#include <stop_token>

#include "exact/general/incumbent.hpp"
#include "mega/general_solve.hpp"
#include "model/stopper.hpp"

namespace mega::exact::general {

/// No graph of a bound or a proof grows beyond this. The cap keeps the course of a proof the same
/// on all machines that have a few gigabytes free.
inline constexpr double kLargestGraphBytes = 500e6;

struct Resources {
  unsigned threads = 1;
  double bytes = 8e9;  ///< Of memory that is free.
  std::uint64_t seed = 1;
  /// Gets a thread of its own until the run ends, and may offer schedules. It must not throw.
  std::function<void(Incumbent&, const std::stop_token&)> other_search{};
  std::optional<Sequences> start{};  ///< A schedule that is known. No job is on a barred machine.
};

/// The capacity relaxation's bound. The work is fixed, not timed, so it is the same on every run.
Cost lower_bound(const GeneralProblem& problem);

/// Searches until the schedule is proven optimal or `stopper` has a reason. It also ends when
/// no proof is within reach and the search stalls. The bound is valid either way.
GeneralSolution solve(const GeneralProblem& problem, const Resources& resources,
                      const Stopper& stopper,
                      const std::function<void(const Progress&)>& on_progress = {});

}  // namespace mega::exact::general
