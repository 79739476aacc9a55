#pragma once

#include "exact/general/plants/completions.hpp"
#include "exact/general/relaxations/network.hpp"

namespace mega::exact::general {

/// Whether a Network's tags and states can hold the plant.
bool fits_network(const Plant& plant);

/// Roughly how many arcs link_plant() has to judge, with these multipliers and this gap.
double arcs_to_try(const Plant& plant, const std::vector<double>& multipliers, Cost gap);

/// For schedules that cost less than `upper`.
PathModel path_model(const Plant& plant, Cost upper);

/// The neighbours that dominance allows, on the paths that may be part of a schedule that costs
/// less than `upper`. The completions need their rests, and the unit of the model.
Network link_plant(const Plant& plant, const PathModel& model, const Completions& completions,
                   Cost upper, const Limits& limits);

}  // namespace mega::exact::general
