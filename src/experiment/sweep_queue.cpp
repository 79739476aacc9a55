#include "experiment/sweep_queue.hpp"

#include <algorithm>
#include <utility>

namespace mega::experiment {

SweepQueue::SweepQueue(const SweepPlan& plan, SweepCheckpoint& checkpoint, const Context& context)
    : plan_(plan),
      checkpoint_(checkpoint),
      context_(context),
      forward_stop_(context.stop, [this] { stop_.request_stop(); }),
      results_(checkpoint.take_results()) {
  for (std::size_t run = 0; run < results_.size(); ++run) {
    if (results_[run]) continue;
    waiting_.push_back(run);
    work_left_ += plan.runs()[run].work;
  }
  done_ = results_.size() - waiting_.size();
  std::stable_partition(waiting_.begin(), waiting_.end(),
                        [&](std::size_t run) { return plan.runs()[run].large; });
}

std::vector<std::size_t> SweepQueue::waiting() {
  const std::lock_guard lock(mutex_);
  return {waiting_.begin(), waiting_.end()};
}

std::optional<std::size_t> SweepQueue::take(const Filter& wanted) {
  const std::lock_guard lock(mutex_);
  const auto next = std::find_if(waiting_.begin(), waiting_.end(),
                                 [&](std::size_t run) { return wanted(plan_.runs()[run]); });
  if (next == waiting_.end() || stop_.stop_requested()) return std::nullopt;
  const std::size_t run = *next;
  waiting_.erase(next);
  return run;
}

void SweepQueue::finish(std::size_t run, RunResult result) {
  const std::lock_guard lock(mutex_);
  if (result.stop_reason == StopReason::kInterrupted) {
    stop_.request_stop();  // The signal may have reached one process only.
  } else {
    const SweepPlan::Run& planned = plan_.runs()[run];
    checkpoint_.save(run, result);
    ++done_;
    work_done_ += planned.work;
    work_left_ -= planned.work;
    last_finish_ = clock_.seconds();
  }
  results_[run] = std::move(result);
}

void SweepQueue::fail(std::exception_ptr failure) {
  const std::lock_guard lock(mutex_);
  if (!failure_) failure_ = std::move(failure);
  stop_.request_stop();
}

void SweepQueue::report_progress() {
  const std::lock_guard lock(mutex_);
  if (!context_.on_sweep) return;
  SweepProgress progress{done_, results_.size(), clock_.seconds(), std::nullopt};
  if (work_done_ > 0) {
    progress.seconds_left =
        std::max(0.0, last_finish_ * (1 + work_left_ / work_done_) - progress.seconds);
  }
  context_.on_sweep(progress);
}

}  // namespace mega::experiment
