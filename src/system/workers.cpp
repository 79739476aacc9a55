#include "system/workers.hpp"

#include <new>
#include <system_error>
#include <utility>

namespace mega {

Workers::Workers(unsigned threads, std::function<void(unsigned)> spare) : spare_(std::move(spare)) {
  const auto work = [this](const std::stop_token& token, unsigned thread) {
    try {
      while (!token.stop_requested()) {
        if (!run_a_task()) spare_(thread);
      }
    } catch (const std::bad_alloc&) {
      return;  // Spare work can be done without.
    }
  };
  try {
    for (unsigned thread = 0; thread + 1 < threads; ++thread) threads_.emplace_back(work, thread);
  } catch (const std::system_error&) {
    return;  // So can a thread that the system refuses.
  }
}

void Workers::for_each(std::size_t count, const std::function<void(std::size_t)>& task) {
  std::unique_lock lock(mutex_);
  task_ = &task;
  next_ = 0;
  unfinished_ = count_ = count;
  lock.unlock();
  while (run_a_task()) {
  }
  lock.lock();
  finished_.wait(lock, [&] { return unfinished_ == 0; });
  if (error_) std::rethrow_exception(std::exchange(error_, nullptr));
}

bool Workers::run_a_task() {
  std::unique_lock lock(mutex_);
  if (next_ == count_) return false;
  const std::size_t index = next_++;
  std::exception_ptr error = error_;
  lock.unlock();
  try {
    if (!error) (*task_)(index);
  } catch (...) {
    error = std::current_exception();
  }
  lock.lock();
  if (!error_) error_ = error;
  if (--unfinished_ == 0) finished_.notify_one();
  return true;
}

}  // namespace mega
