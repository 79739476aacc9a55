#pragma once

#include "experiment/ledger.hpp"

// The ways to get a sweep's runs done. A run's failure goes to the ledger.

namespace mega::experiment {

/// Small runs side by side on up to `cores` cores, then the large ones in turn on all of them.
void work_locally(const Plan& plan, Ledger& ledger, unsigned cores);

/// On rank 0: deals runs to the ranks as they become free, and does runs itself meanwhile.
void deal_to_cluster(const Plan& plan, Ledger& ledger, Cluster& cluster);
/// On every other rank.
void serve_dealer(const Plan& plan, Cluster& cluster, const std::stop_token& stop);

}  // namespace mega::experiment
