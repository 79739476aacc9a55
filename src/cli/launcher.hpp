#pragma once

#include <memory>

#include "experiment/cluster.hpp"

namespace mega::cli {

/// Null unless an MPI launcher started several processes. Throws UnavailableError if one did and
/// the MPI plug-in cannot be loaded: each process would then do all the work, over the same files.
std::unique_ptr<experiment::Cluster> join_cluster();

}  // namespace mega::cli
