#pragma once

#include "exact/general/proofs/identical_context.hpp"
#include "exact/general/relaxations/capacity_relaxation.hpp"

namespace mega::exact::general {

/// Whether the relaxations over time can hold the problem: its jobs, its times and its costs.
bool fits_time_graph(const ReducedProblem& problem, Cost upper);

/// Tightens those relaxations until the bounds meet. It only leaves by an exception: Proven,
/// Stopped or std::bad_alloc.
[[noreturn]] void prove(IdenticalContext& context, const CapacityRelaxation& capacity);

/// The same from a network, with first multipliers and a metric for SpaceDilation.
[[noreturn]] void prove(Context& context, Network network, const std::vector<double>& multipliers,
                        const std::vector<double>& metric);

}  // namespace mega::exact::general
