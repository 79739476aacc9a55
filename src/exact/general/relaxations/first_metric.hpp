#pragma once

#include <vector>

#include "exact/general/relaxations/capacity_relaxation.hpp"

namespace mega::exact::general {

/// For SpaceDilation: how far each multiplier may move alone, and how it moves with others, as an
/// n by n matrix. `upper` is the cost of some schedule.
std::vector<double> first_metric(const ReducedProblem& problem, const CapacityRelaxation& capacity,
                                 Cost upper);

}  // namespace mega::exact::general
