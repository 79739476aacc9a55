#pragma once

// Does a sweep's runs on the ranks of an MPI job. Rank 0 coordinates:
//
//   worker → coordinator   a checksum of its plan, to begin with; then the result of each run
//   coordinator → worker   the number of a run, "interrupt" to stop it early, or "finish"
//
// A run that fails on a worker ends the whole job. The checkpoint has the finished ones.

#include "experiment/sweep_queue.hpp"

namespace mega::experiment {

/// Gives a rank its share of its machine.
SweepPlan::Adapter on_rank(const Cluster& cluster);

/// On rank 0: assigns runs to the ranks as they become free, and does runs itself meanwhile.
void coordinate_ranks(const SweepPlan& plan, SweepQueue& queue, Cluster& cluster);
/// On every other rank.
void work_for_coordinator(const SweepPlan& plan, Cluster& cluster, const std::stop_token& stop);

}  // namespace mega::experiment
