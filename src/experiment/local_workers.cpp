#include "experiment/local_workers.hpp"

#include <algorithm>
#include <chrono>
#include <future>

#include "backends/backend_factory.hpp"
#include "experiment/worker.hpp"
#include "system/resources.hpp"

namespace mega::experiment {

LocalWorkers::LocalWorkers(const SweepPlan& plan, SweepQueue& queue, unsigned cores)
    : plan_(plan), queue_(queue), cores_(cores) {
  const std::vector<std::size_t> waiting = queue.waiting();
  const auto takes_a_gpu = [&](std::size_t run) { return plan.runs()[run].any_gpu; };
  if (std::any_of(waiting.begin(), waiting.end(), takes_a_gpu)) gpus_ = usable_cuda_devices();
}

void LocalWorkers::work(double bytes_each) const {
  // Each run checks only its own memory, and the others may not have taken theirs by then.
  const double fitting = 0.9 * available_memory(cores_).bytes / (bytes_each + 1);
  const auto wanted = static_cast<double>(std::max<std::size_t>(cores_, gpus_.size()));
  side_by_side(
      static_cast<std::size_t>(std::clamp(fitting, 1.0, wanted)),
      [](auto& run) { return !run.large; }, true);
  side_by_side(gpus_.size(), [](auto& run) { return run.any_gpu; }, false);
  side_by_side(1, any_run, false);
}

SweepPlan::Adapter LocalWorkers::adapter(std::size_t worker, unsigned threads) const {
  return [this, worker, threads](const SweepPlan::Run& run, Hardware hardware) {
    if (run.any_gpu && !gpus_.empty()) hardware.device = gpus_[worker % gpus_.size()];
    if (threads > 0) hardware.threads = threads;
    return hardware;
  };
}

void LocalWorkers::side_by_side(std::size_t most_workers, const SweepQueue::Filter& wanted,
                                bool share_cores) const {
  const std::vector<std::size_t> waiting = queue_.waiting();
  const auto runs = std::count_if(waiting.begin(), waiting.end(),
                                  [&](std::size_t run) { return wanted(plan_.runs()[run]); });
  std::vector<std::future<void>> workers(std::min<std::size_t>(most_workers, runs));
  for (std::size_t i = 0; i < workers.size(); ++i) {
    const unsigned threads = std::max(cores_ / static_cast<unsigned>(workers.size()), 1U);
    workers[i] = start_worker(plan_, queue_, wanted, adapter(i, share_cores ? threads : 0));
  }
  for (const std::future<void>& worker : workers) {
    while (!is_done(worker, std::chrono::milliseconds(100))) queue_.report_progress();
  }
}

}  // namespace mega::experiment
