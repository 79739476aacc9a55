#pragma once

#include "experiment/sweep_queue.hpp"

namespace mega::experiment {

/// Does a sweep's runs on the threads of one process. A run's failure goes to the queue.
class LocalWorkers {
 public:
  LocalWorkers(const SweepPlan& plan, SweepQueue& queue, unsigned cores);

  /// Small runs go side by side on the cores and GPUs, as far as the memory has `bytes_each` for
  /// them. Then each GPU takes large runs, and last the other large ones take turns on all cores.
  void work(double bytes_each) const;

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

}  // namespace mega::experiment
