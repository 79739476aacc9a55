#include "system/workers.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <atomic>
#include <barrier>
#include <stdexcept>
#include <thread>

namespace mega::testing {
namespace {

TEST(Workers, RunEachTaskOnceAndPassOnAnException) {
  Workers workers(3, [](unsigned) { std::this_thread::yield(); });
  workers.set_spare_threads(1);
  std::vector<std::atomic<int>> calls(50);
  for (int round = 0; round < 20; ++round)
    workers.for_each(calls.size(), [&](std::size_t k) { ++calls[k]; });
  EXPECT_TRUE(std::ranges::all_of(calls, [](const auto& count) { return count == 20; }));
  const auto failing = [](std::size_t k) {
    if (k == 7) throw std::runtime_error("seven");
  };
  EXPECT_THROW(workers.for_each(20, failing), std::runtime_error);
  EXPECT_NO_THROW(workers.for_each(7, failing));
}

TEST(Workers, RunAsManyTasksAtOnceAsTheyMayAndNoMore) {
  Workers workers(16, [](unsigned) {});
  for (const int at_once : {1, 3, 16}) {
    std::barrier all_are_running(at_once);
    std::atomic<int> running = 0;
    const auto task = [&](std::size_t) {
      EXPECT_LE(++running, at_once);
      all_are_running.arrive_and_wait();
      --running;
    };
    workers.for_each(48, task, at_once);
  }
}

TEST(Workers, DoSpareWorkOnlyOnTheThreadsThatMay) {
  std::vector<std::atomic<int>> calls(7);
  Workers workers(8, [&](unsigned thread) {
    ++calls[thread];
    std::this_thread::yield();
  });
  workers.set_spare_threads(2);
  while (calls[0] < 20 || calls[1] < 20) workers.for_each(8, [](std::size_t) {});
  workers.join();
  EXPECT_EQ(std::count(calls.begin(), calls.end(), 0), 5);
}

}  // namespace
}  // namespace mega::testing
