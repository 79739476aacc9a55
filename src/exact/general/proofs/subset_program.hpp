#pragma once

#include <cstddef>

#include "exact/general/proofs/identical_context.hpp"
#include "exact/general/relaxations/capacity_relaxation.hpp"

namespace mega::exact::general {

inline constexpr std::size_t kMostSubsetJobs = 64;

/// A proof for few jobs whose work does not depend on the unit of time. It is a dynamic program
/// over the set of jobs that have run, machine after machine, which keeps each sequence's cost as a
/// function of when it has to end. It throws Proven, or gives up after making `most_labels` of
/// those.
void prove_by_subsets(IdenticalContext& context, const CapacityRelaxation& capacity,
                      std::size_t most_labels);

}  // namespace mega::exact::general
