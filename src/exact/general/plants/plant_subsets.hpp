#pragma once

#include "exact/general/plants/completions.hpp"
#include "exact/general/plants/cost_profile.hpp"
#include "exact/general/plants/plant_bound.hpp"
#include "exact/general/proofs/context.hpp"

namespace mega::exact::general {

/// A proof for up to CostProfile::kMostJobs whose work does not depend on the unit of time. It is a
/// dynamic program over the set of jobs that have run and the last family, machine after machine.
/// The completions are those of `grid`, with their rests and without dominance. It only leaves
/// by an exception: Proven, Stopped or std::bad_alloc.
void prove_by_subsets(Context& context, const Plant& plant, const RelaxedPlant& grid,
                      const Completions& completions);

}  // namespace mega::exact::general
