#pragma once

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "backends/cpu/row_engine.hpp"

namespace mega::cpu {

/// A number of threads, each with a RowEngine of its own. With one thread, oneTBB is not used.
class WorkerPool {
 public:
  WorkerPool(std::shared_ptr<const Tables> tables, const EvaluationRules& rules, unsigned threads)
      : tables_(std::move(tables)), rules_(rules), engines_(threads) {
    if (threads > 1) arena_ = std::make_unique<tbb::task_arena>(static_cast<int>(threads));
  }

  [[nodiscard]] const Tables& tables() const { return *tables_; }
  [[nodiscard]] unsigned size() const { return static_cast<unsigned>(engines_.size()); }

  /// Calls work(first, end, engine) on pieces of [0, count), none much smaller than `grain`.
  template <class Work>
  void parallel_for(std::size_t count, std::size_t grain, const Work& work) {
    if (!arena_ || count <= grain) return work(std::size_t{0}, count, engine(0));
    arena_->execute([&] {
      tbb::parallel_for(tbb::blocked_range<std::size_t>(0, count, grain), [&](const auto& piece) {
        work(piece.begin(), piece.end(), engine(tbb::this_task_arena::current_thread_index()));
      });
    });
  }

  /// Calls work(item) for each of `items`.
  template <class Item, class Work>
  void for_each(std::vector<Item>& items, const Work& work) {
    parallel_for(items.size(), 1, [&](std::size_t first, std::size_t end, RowEngine& /*engine*/) {
      for (std::size_t i = first; i < end; ++i) work(items[i]);
    });
  }

 private:
  // Made by the thread that uses it, so that no two threads' scratch shares a cache line.
  RowEngine& engine(int thread) {
    std::unique_ptr<RowEngine>& mine = engines_[static_cast<std::size_t>(thread)];
    if (!mine) mine = make_row_engine(*tables_, rules_);
    return *mine;
  }

  std::shared_ptr<const Tables> tables_;
  EvaluationRules rules_;
  std::vector<std::unique_ptr<RowEngine>> engines_;
  std::unique_ptr<tbb::task_arena> arena_;
};

/// Rows that make a few microseconds of work: enough to be worth a task.
inline std::size_t task_rows(std::size_t n) { return 1 + 8192 / (n + 32); }

}  // namespace mega::cpu
