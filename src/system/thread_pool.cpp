#include "system/thread_pool.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>

#include "system/for_each.hpp"
#include "system/resources.hpp"

namespace mega {

ThreadPool::ThreadPool(unsigned threads) {
  if (threads <= 1) return;
  if (static_cast<int>(threads) > tbb::info::default_concurrency()) {
    // MEGA_CORES asks for more threads than there are cores, which oneTBB only starts when told to.
    static const tbb::global_control more_threads(tbb::global_control::max_allowed_parallelism,
                                                  kMostSimulatedCores);
  }
  arena_ = std::make_unique<tbb::task_arena>(static_cast<int>(threads));
}

ForEach loop_on(unsigned threads) {
  if (threads <= 1) return in_turn;
  return [pool = std::make_shared<ThreadPool>(threads)](std::size_t count, const auto& work) {
    pool->parallel_for(count, 1, [&](std::size_t first, std::size_t end, int /*thread*/) {
      for (std::size_t i = first; i < end; ++i) work(i);
    });
  };
}

}  // namespace mega
