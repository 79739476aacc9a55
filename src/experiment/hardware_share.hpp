#pragma once

#include "experiment/cluster.hpp"
#include "mega/options.hpp"

namespace mega::experiment {

/// This process's part of its machine: a GPU of its own where there are enough, counted from
/// `wanted.device`, and a share of the cores unless the launcher has already bound it to some.
Hardware share_of(Hardware wanted, const Cluster* cluster);

}  // namespace mega::experiment
