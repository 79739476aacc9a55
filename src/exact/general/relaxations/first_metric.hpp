#pragma once

#include <vector>

#include "exact/general/relaxations/capacity_relaxation.hpp"

namespace mega::dated_exact {

/// For SpaceDilation: how far each multiplier may move alone, and how it moves with others, as an
/// n by n matrix. `upper` is the cost of some schedule.
std::vector<double> first_metric(const Instance& instance, const CapacityRelaxation& capacity,
                                 Cost upper);

}  // namespace mega::dated_exact
