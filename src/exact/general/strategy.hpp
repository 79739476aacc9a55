#pragma once

#include "exact/general/proofs/context.hpp"
#include "exact/general/time_share.hpp"
#include "mega/solution.hpp"

namespace mega::exact::general {

/// Whether problems of this size are usually proven within seconds.
bool is_proof_likely(const ReducedProblem& problem);

/// Runs the bounds and proofs that suit the problem, the cheap ones first. It throws Proven or
/// Stopped. If no proof is within reach it returns kNoProgress, or kMemory for lack of memory.
StopReason run_strategy(Context& context, TimeShare& share);

}  // namespace mega::exact::general
