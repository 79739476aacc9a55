#pragma once

#include <optional>
#include <vector>

#include "config/grid.hpp"
#include "input/reference_values.hpp"

namespace mega::experiment {

/// One object for each group of finished runs that differ only in k and the seed: the group's
/// swept keys, then "runs" and the other measures. `results` is in grid order, with gaps as null.
Json summarise(const Grid& grid, const std::vector<Json>& results,
               const std::optional<ReferenceValues>& reference);

}  // namespace mega::experiment
