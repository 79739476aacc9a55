#pragma once

#include <deque>
#include <exception>
#include <mutex>
#include <optional>
#include <stop_token>
#include <vector>

#include "experiment/experiment.hpp"
#include "experiment/sweep_checkpoint.hpp"
#include "experiment/sweep_plan.hpp"
#include "model/stopper.hpp"

namespace mega::experiment {

/// Which of a sweep's runs are waiting and which are done. It saves each as it ends. Thread-safe.
class SweepQueue {
 public:
  using Filter = std::function<bool(const SweepPlan::Run&)>;

  SweepQueue(const SweepPlan& plan, SweepCheckpoint& checkpoint, const Context& context);

  /// The next run that passes `wanted`, large ones first; nothing when there is none, or the sweep
  /// is stopping.
  std::optional<std::size_t> take(const Filter& wanted);
  void finish(std::size_t run, RunResult result);
  /// Stops the sweep. The first failure is kept.
  void fail(std::exception_ptr failure);
  void report_progress();

  [[nodiscard]] std::vector<std::size_t> waiting();
  [[nodiscard]] std::stop_token stop_token() const { return stop_.get_token(); }

  // Once no one else uses it.
  [[nodiscard]] bool complete() const { return done_ == results_.size(); }
  [[nodiscard]] const std::exception_ptr& failure() const { return failure_; }
  [[nodiscard]] SweepResults& results() { return results_; }

 private:
  const SweepPlan& plan_;
  SweepCheckpoint& checkpoint_;
  const Context& context_;
  std::stop_source stop_;
  std::stop_callback<std::function<void()>> forward_stop_;
  Stopper clock_;
  std::mutex mutex_;
  SweepResults results_;
  std::deque<std::size_t> waiting_;
  std::size_t done_ = 0;
  double work_done_ = 0;
  double work_left_ = 0;
  double last_finish_ = 0;
  std::exception_ptr failure_;
};

}  // namespace mega::experiment
