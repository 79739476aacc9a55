#pragma once

#include "exact/general/plants/plant_context.hpp"
#include "exact/general/time_share.hpp"

namespace mega::exact::general {

/// Whether plants of this size are usually proven within seconds.
bool is_proof_likely(const Plant& plant);

/// Runs the bounds and proofs that suit a plant, the cheap ones first. It throws Proven or Stopped,
/// or returns if no proof is within reach. `start` are first multipliers, in the problem's own
/// costs.
void run_strategy(PlantContext& context, const std::vector<double>& start, TimeShare& share);

}  // namespace mega::exact::general
