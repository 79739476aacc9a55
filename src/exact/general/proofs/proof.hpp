#pragma once

#include "exact/general/proofs/bounds.hpp"
#include "exact/general/relaxations/capacity_relaxation.hpp"

namespace mega::dated_exact {

/// Whether the relaxations over time can hold the instance: its jobs, its times and its costs.
bool fits_time_graph(const Instance& instance, Cost upper);

/// Tightens those relaxations until the bounds meet. It only leaves by an exception: Proven,
/// Stopped or std::bad_alloc.
[[noreturn]] void prove(Bounds& bounds, const CapacityRelaxation& capacity);

}  // namespace mega::dated_exact
