#pragma once

#include "experiment/sweep_queue.hpp"

// The ways to get a sweep's runs done. A run's failure goes to the ledger.

namespace mega::experiment {

/// The threads of one process.
class LocalWorkers {
 public:
  LocalWorkers(const Plan& plan, Ledger& ledger, unsigned cores);

  /// Small runs go side by side on the cores and GPUs. Then each GPU takes large runs, and last the
  /// other large ones take turns on all cores.
  void work() const;

  /// Gives a worker its GPU, and `threads` unless that is 0.
  [[nodiscard]] Plan::Adapter adapter(std::size_t worker, unsigned threads = 0) const;

 private:
  void side_by_side(std::size_t most_workers, const Ledger::Filter& wanted, bool share_cores) const;

  const Plan& plan_;
  Ledger& ledger_;
  unsigned cores_;
  std::vector<int> gpus_;
};

/// Gives a rank its share of its machine.
Plan::Adapter on_rank(const Cluster& cluster);

/// On rank 0: deals runs to the ranks as they become free, and does runs itself meanwhile.
void deal_to_cluster(const Plan& plan, Ledger& ledger, Cluster& cluster);
/// On every other rank.
void serve_dealer(const Plan& plan, Cluster& cluster, const std::stop_token& stop);

}  // namespace mega::experiment
