#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "mega/options.hpp"
#include "system/thread_pool.hpp"

namespace mega::cpu {

/// A number of threads, each with an engine of its own.
template <class Model>
class WorkerPool {
 public:
  using Engine = typename Model::Engine;

  WorkerPool(std::shared_ptr<const Model> model, const EvaluationRules& rules, unsigned threads)
      : model_(std::move(model)), rules_(rules), engines_(threads), threads_(threads) {}

  [[nodiscard]] const Model& model() const { return *model_; }
  [[nodiscard]] unsigned size() const { return static_cast<unsigned>(engines_.size()); }
  [[nodiscard]] ThreadPool& threads() { return threads_; }

  /// Rows that make a few microseconds of work: enough to be worth a task, and to fill its lanes.
  [[nodiscard]] std::size_t task_rows() const {
    return std::max(Model::kLeastTaskRows, 1 + 8192 / (model_->work_per_row() + 32));
  }

  /// Calls work(first, end, engine) on pieces of [0, count), none much smaller than `grain`.
  template <class Work>
  void parallel_for(std::size_t count, std::size_t grain, const Work& work) {
    threads_.parallel_for(count, grain, [&](std::size_t first, std::size_t end, int thread) {
      work(first, end, engine(thread));
    });
  }

 private:
  // Made by the thread that uses it, so that no two threads' scratch shares a cache line.
  Engine& engine(int thread) {
    std::unique_ptr<Engine>& mine = engines_[static_cast<std::size_t>(thread)];
    if (!mine) mine = model_->make_engine(rules_);
    return *mine;
  }

  std::shared_ptr<const Model> model_;
  EvaluationRules rules_;
  std::vector<std::unique_ptr<Engine>> engines_;
  ThreadPool threads_;
};

}  // namespace mega::cpu
