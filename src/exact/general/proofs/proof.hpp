#pragma once

#include "exact/general/proofs/context.hpp"
#include "exact/general/relaxations/capacity_relaxation.hpp"

namespace mega::exact::general {

/// Whether the relaxations over time can hold the problem: its jobs, its times and its costs.
bool fits_time_graph(const ReducedProblem& problem, Cost upper);

/// Tightens those relaxations until the bounds meet. It only leaves by an exception: Proven,
/// Stopped or std::bad_alloc.
[[noreturn]] void prove(Context& context, const CapacityRelaxation& capacity);

}  // namespace mega::exact::general
