#pragma once

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <cstddef>
#include <future>
#include <memory>
#include <vector>

namespace mega {

/// Runs loops on a fixed number of oneTBB's threads. A pool of one thread does not use oneTBB.
class ThreadPool {
 public:
  explicit ThreadPool(unsigned threads);

  /// Calls work(first, end, thread) on pieces of [0, count), none much smaller than `grain`.
  template <class Work>
  void parallel_for(std::size_t count, std::size_t grain, const Work& work) {
    if (!arena_ || count <= grain) return work(std::size_t{0}, count, 0);
#ifdef __SANITIZE_THREAD__
    // ThreadSanitizer cannot see how the oneTBB library orders its tasks, so it gets plain threads.
    const auto size = static_cast<int>(std::min<std::size_t>(arena_->max_concurrency(), count));
    std::vector<std::future<void>> threads;
    for (int thread = 0; thread < size; ++thread) {
      threads.push_back(std::async(std::launch::async, work, count * thread / size,
                                   count * (thread + 1) / size, thread));
    }
    for (std::future<void>& thread : threads) thread.get();
#else
    const auto on_piece = [&](const tbb::blocked_range<std::size_t>& piece) {
      work(piece.begin(), piece.end(), tbb::this_task_arena::current_thread_index());
    };
    // Without isolation, a thread that waits for an inner loop could begin a long task of the outer
    // one, and the inner loop's caller would have to wait for that too.
    arena_->execute([&] {
      tbb::this_task_arena::isolate(
          [&] { tbb::parallel_for(tbb::blocked_range<std::size_t>(0, count, grain), on_piece); });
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

}  // namespace mega
