#pragma once

#include "exact/general/proofs/bounds.hpp"
#include "mega/solution.hpp"

namespace mega::dated_exact {

/// Runs the methods that suit the instance, the cheap ones first. It throws Proven or Stopped. If
/// no proof is within reach, local search goes on; with `may_give_up` only until it stalls, and
/// then this returns kNoProgress, or kMemory if it was for lack of memory.
StopReason search(Bounds& bounds, bool may_give_up);

}  // namespace mega::dated_exact
