#include "system/workers.hpp"

#include <algorithm>
#include <new>
#include <system_error>
#include <utility>

namespace mega {

Workers::Workers(unsigned threads, std::function<void(unsigned)> spare) : spare_(std::move(spare)) {
  threads_.reserve(threads);
  try {
    for (unsigned thread = 0; thread + 1 < threads; ++thread)
      threads_.emplace_back([this, thread] { work(thread); });
  } catch (const std::system_error&) {
    return;  // The caller can do without a thread that the system refuses.
  } catch (const std::bad_alloc&) {
    return;
  }
}

void Workers::set_spare_threads(std::size_t count) {
  const std::scoped_lock lock(mutex_);
  if (std::exchange(spare_threads_, count) < count) has_work_.notify_all();
}

void Workers::for_each(std::size_t count, const std::function<void(std::size_t)>& task,
                       std::size_t at_once) {
  std::unique_lock lock(mutex_);
  task_ = &task;
  next_ = 0;
  count_ = count;
  at_once_ = at_once;
  for (std::size_t woken = 1; woken < std::min({count, at_once, size()}); ++woken)
    has_work_.notify_one();
  while (may_begin_a_task()) run_a_task(lock);
  finished_.wait(lock, [&] { return next_ == count_ && running_ == 0; });
  if (error_) std::rethrow_exception(std::exchange(error_, nullptr));
}

void Workers::join() {
  std::unique_lock lock(mutex_);
  is_ending_ = true;
  lock.unlock();
  has_work_.notify_all();
  threads_.clear();
}

void Workers::work(unsigned thread) try {
  for (std::unique_lock lock(mutex_); !is_ending_;) {
    if (may_begin_a_task()) {
      run_a_task(lock);
    } else if (thread < spare_threads_) {
      lock.unlock();
      spare_(thread);
      lock.lock();
    } else {
      has_work_.wait(lock);
    }
  }
} catch (const std::bad_alloc&) {
  return;  // The caller can do without this thread's spare work too.
}

void Workers::run_a_task(std::unique_lock<std::mutex>& lock) {
  const std::size_t index = next_++;
  ++running_;
  std::exception_ptr error = error_;
  lock.unlock();
  try {
    if (!error) (*task_)(index);
  } catch (...) {
    error = std::current_exception();
  }
  lock.lock();
  if (!error_) error_ = error;
  if (--running_ == 0 && next_ == count_) finished_.notify_one();
}

}  // namespace mega
