#pragma once

#include "exact/general/proofs/context.hpp"
#include "exact/general/time_share.hpp"
#include "mega/solution.hpp"

namespace mega::exact::general {

/// Whether problems of this size are usually proven within seconds.
bool is_proof_likely(const ReducedProblem& problem);

/// Whether the memetic search does better than the iterated one. That has the edge on one machine
/// and for weighted tardiness, where a job must move far and its neighbourhoods find the place.
bool suits_memetic_search(const ReducedProblem& problem);

/// Runs the bounds and proofs that suit the problem, the cheap ones first. It throws Proven or
/// Stopped. If no proof is within reach it returns kNoProgress, or kMemory for lack of memory: at
/// once if the memetic search is to follow, and else when the iterated one has stalled. With a time
/// limit that one never does.
StopReason run_strategy(Context& context, TimeShare& share);

}  // namespace mega::exact::general
