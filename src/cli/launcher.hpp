#pragma once

#include <memory>
#include <optional>
#include <string>

#include "experiment/cluster.hpp"

namespace mega::cli {

/// Null unless an MPI launcher started several processes. Throws UnavailableError if one did and
/// they cannot be joined: each process would then do all the work, over the same files.
std::unique_ptr<experiment::Cluster> join_cluster();

/// What is probably wrong with the way that the program was started. `cluster` may be null.
std::optional<std::string> launch_advice(const experiment::Cluster* cluster);

}  // namespace mega::cli
