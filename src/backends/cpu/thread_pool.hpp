#pragma once

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <cstddef>
#include <future>
#include <memory>
#include <vector>

#include "system/for_each.hpp"

namespace mega::cpu {

/// A number of threads. With one, oneTBB is not used.
class ThreadPool {
 public:
  explicit ThreadPool(unsigned threads) {
    if (threads > 1) arena_ = std::make_unique<tbb::task_arena>(static_cast<int>(threads));
  }

  /// Calls work(first, end, thread) on pieces of [0, count), none much smaller than `grain`.
  template <class Work>
  void parallel_for(std::size_t count, std::size_t grain, const Work& work) {
    if (!arena_ || count <= grain) return work(std::size_t{0}, count, 0);
#ifdef __SANITIZE_THREAD__
    // ThreadSanitizer cannot see how the oneTBB library orders its tasks, so it gets plain threads.
    const int size = arena_->max_concurrency();
    std::vector<std::future<void>> threads;
    for (int thread = 0; thread < size; ++thread) {
      threads.push_back(std::async(std::launch::async, work, count * thread / size,
                                   count * (thread + 1) / size, thread));
    }
    for (std::future<void>& thread : threads) thread.get();
#else
    arena_->execute([&] {
      tbb::parallel_for(tbb::blocked_range<std::size_t>(0, count, grain), [&](const auto& piece) {
        work(piece.begin(), piece.end(), tbb::this_task_arena::current_thread_index());
      });
    });
#endif
  }

  /// Calls work(item) for each of `items`.
  template <class Item, class Work>
  void for_each(std::vector<Item>& items, const Work& work) {
    parallel_for(items.size(), 1, [&](std::size_t first, std::size_t end, int /*thread*/) {
      for (std::size_t i = first; i < end; ++i) work(items[i]);
    });
  }

 private:
  std::unique_ptr<tbb::task_arena> arena_;
};

/// A loop with so many turns at once.
inline ForEach loop_on(unsigned threads) {
  if (threads == 1) return in_turn;
  return [pool = std::make_shared<ThreadPool>(threads)](std::size_t count, const auto& work) {
    pool->parallel_for(count, 1, [&](std::size_t first, std::size_t end, int /*thread*/) {
      for (std::size_t i = first; i < end; ++i) work(i);
    });
  };
}

}  // namespace mega::cpu
