#pragma once

#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <limits>
#include <mutex>
#include <thread>
#include <vector>

#include "system/for_each.hpp"

namespace mega {

/// Threads that share the tasks of one caller, and can do spare work while there are none. A task
/// library has no such notion: its idle threads always sleep.
class Workers {
 public:
  static constexpr std::size_t kAll = std::numeric_limits<std::size_t>::max();

  /// spare(thread) gets 0 to threads − 2. Its thread takes no task, and does not end, until it
  /// returns.
  Workers(unsigned threads, std::function<void(unsigned)> spare);
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers() { join(); }

  /// The threads that could be started, and the caller's.
  [[nodiscard]] std::size_t size() const { return threads_.size() + 1; }

  /// Lets this many of the threads do spare work. The others sleep while they have no task, and at
  /// first all do.
  void set_spare_threads(std::size_t count);

  /// Calls task(0) to task(count − 1), no more than `at_once` at a time, and rethrows the first
  /// exception. The caller takes part.
  void for_each(std::size_t count, const std::function<void(std::size_t)>& task,
                std::size_t at_once = kAll);
  ForEach in_parallel(std::size_t at_once = kAll) {
    return [this, at_once](std::size_t count, const auto& task) { for_each(count, task, at_once); };
  }
  /// Ends the threads. The caller then runs any tasks alone.
  void join();

 private:
  void work(unsigned thread);
  [[nodiscard]] bool may_begin_a_task() const { return next_ < count_ && running_ < at_once_; }
  /// Releases the lock while the task runs.
  void run_a_task(std::unique_lock<std::mutex>& lock);

  std::function<void(unsigned)> spare_;
  std::mutex mutex_;
  std::condition_variable has_work_;
  std::condition_variable finished_;
  const std::function<void(std::size_t)>* task_ = nullptr;
  std::size_t next_ = 0;
  std::size_t count_ = 0;
  std::size_t running_ = 0;
  std::size_t at_once_ = kAll;
  std::size_t spare_threads_ = 0;
  bool is_ending_ = false;
  std::exception_ptr error_;
  std::vector<std::jthread> threads_;
};

}  // namespace mega
