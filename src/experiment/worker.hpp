#pragma once

// A thread that does a sweep's runs until none is left.

#include <chrono>
#include <future>

#include "experiment/sweep_queue.hpp"

namespace mega::experiment {

inline bool any_run(const SweepPlan::Run& /*run*/) { return true; }

/// Takes its first run at once, so that every worker gets one however late its thread starts.
inline std::future<void> start_worker(const SweepPlan& plan, SweepQueue& queue,
                                      const SweepQueue::Filter& wanted,
                                      const SweepPlan::Adapter& adapt) {
  return std::async(std::launch::async, [&plan, &queue, wanted, adapt, first = queue.take(wanted)] {
    try {
      for (auto run = first; run; run = queue.take(wanted))
        queue.finish(*run, plan.execute(*run, adapt, queue.stop_token()));
    } catch (...) {
      queue.fail(std::current_exception());
    }
  });
}

template <class T>
bool is_done(const std::future<T>& future, std::chrono::microseconds patience) {
  return future.wait_for(patience) == std::future_status::ready;
}

}  // namespace mega::experiment
