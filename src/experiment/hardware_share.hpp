#pragma once

#include "experiment/cluster.hpp"
#include "mega/options.hpp"

namespace mega::experiment {

/// This process's part of its machine: a GPU of its own where there are enough, counted from
/// `wanted.device`, and a share of the cores unless the launcher has already bound it to some.
Hardware share_of(Hardware wanted, const Cluster* cluster);

/// A warning if the launcher has bound each of a machine's `ranks` to one core, of one or two
/// hardware threads, while the machine has more. Open MPI does so for one or two ranks.
std::optional<std::string> binding_advice(unsigned ranks, unsigned threads_each, unsigned online);

}  // namespace mega::experiment
