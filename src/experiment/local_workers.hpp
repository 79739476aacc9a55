#pragma once

#include "experiment/sweep_queue.hpp"

// The ways to get a sweep's runs done. A run's failure goes to the queue.

namespace mega::experiment {

/// The threads of one process.
class LocalWorkers {
 public:
  LocalWorkers(const SweepPlan& plan, SweepQueue& queue, unsigned cores);

  /// Small runs go side by side on the cores and GPUs. Then each GPU takes large runs, and last the
  /// other large ones take turns on all cores.
  void work() const;

  /// Gives a worker its GPU, and `threads` unless that is 0.
  [[nodiscard]] SweepPlan::Adapter adapter(std::size_t worker, unsigned threads = 0) const;

 private:
  void side_by_side(std::size_t most_workers, const SweepQueue::Filter& wanted,
                    bool share_cores) const;

  const SweepPlan& plan_;
  SweepQueue& queue_;
  unsigned cores_;
  std::vector<int> gpus_;
};

/// Gives a rank its share of its machine.
SweepPlan::Adapter on_rank(const Cluster& cluster);

/// On rank 0: deals runs to the ranks as they become free, and does runs itself meanwhile.
void coordinate_ranks(const SweepPlan& plan, SweepQueue& queue, Cluster& cluster);
/// On every other rank.
void work_for_coordinator(const SweepPlan& plan, Cluster& cluster, const std::stop_token& stop);

}  // namespace mega::experiment
