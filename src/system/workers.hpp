#pragma once

#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "system/for_each.hpp"

namespace mega {

/// Threads that share the tasks of one caller, and do spare work while there are none. A task
/// library has no such notion: its idle threads sleep.
class Workers {
 public:
  /// spare(thread) should return within milliseconds. It gets 0 to threads − 2.
  Workers(unsigned threads, std::function<void(unsigned)> spare);

  /// Calls task(0) to task(count − 1), and rethrows the first exception. The caller takes part.
  void for_each(std::size_t count, const std::function<void(std::size_t)>& task);
  ForEach in_parallel() {
    return [this](std::size_t count, const auto& task) { for_each(count, task); };
  }
  /// Ends the threads. The caller then runs any tasks alone.
  void join() { threads_.clear(); }

 private:
  bool run_a_task();

  std::function<void(unsigned)> spare_;
  std::mutex mutex_;
  std::condition_variable finished_;
  const std::function<void(std::size_t)>* task_ = nullptr;
  std::size_t next_ = 0;
  std::size_t count_ = 0;
  std::size_t unfinished_ = 0;
  std::exception_ptr error_;
  std::vector<std::jthread> threads_;  ///< Last, so that they end before the rest.
};

}  // namespace mega
