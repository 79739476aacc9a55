#pragma once

#include "exact/general/proofs/identical_context.hpp"
#include "mega/solution.hpp"

namespace mega::exact::general {

/// Whether the memetic search does better than the iterated one. That has the edge on one machine
/// and for weighted tardiness, where a job must move far and its neighbourhoods find the place.
bool suits_memetic_search(const ReducedProblem& problem);

/// Whether the methods for plants give it the better bound, as they do for many jobs that may wait.
bool is_better_as_plant(const ReducedProblem& problem);

/// The first steps of run_strategy(): a local optimum, the capacity relaxation's bound, and a
/// search from its fractional schedule. Returns its multipliers, in the problem's own costs.
std::vector<double> open_for_plant(IdenticalContext& context);

/// Runs the bounds and proofs that suit the problem, the cheap ones first. It throws Proven or
/// Stopped. If no proof is within reach it returns kNoProgress, or kMemory for lack of memory: at
/// once if the memetic search is to follow, and else when the iterated one has stalled. With a time
/// limit that one never does.
StopReason run_strategy(IdenticalContext& context, bool has_time_limit);

}  // namespace mega::exact::general
