#include "backends/backend_factory.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

#include "backends/cpu/population.hpp"
#include "backends/cpu/worker_pool.hpp"
#include "system/resources.hpp"

namespace mega {
namespace {

class CpuEngine final : public BatchEngine {
 public:
  CpuEngine(std::shared_ptr<const cpu::Tables> tables, const EvaluationRules& rules,
            unsigned threads)
      : workers_(std::move(tables), rules, threads) {}

  std::optional<std::size_t> evaluate(const BatchView& batch) override {
    return evaluate_rows(batch, [&](cpu::RowEngine& engine, std::size_t at, std::size_t soon) {
      engine.prefetch(batch.sequences + soon, batch.sorted + soon);
      return batch.sequences + at;
    });
  }

  std::optional<std::size_t> evaluate_wide(std::span<const std::int64_t> rows,
                                           const BatchView& batch) override {
    constexpr std::size_t kLineNumbers = 8;
    return evaluate_rows(batch, [&](cpu::RowEngine& engine, std::size_t at, std::size_t soon) {
      for (std::size_t i = 0; i < workers_.tables().n; i += kLineNumbers)
        __builtin_prefetch(&rows[soon + i], 0, 2);
      engine.prefetch(batch.sorted + soon, batch.sorted + soon);
      return engine.narrow(&rows[at]);
    });
  }

 private:
  /// fetch(engine, offset, offset of a row needed soon) gives each row.
  template <class Fetch>
  std::optional<std::size_t> evaluate_rows(const BatchView& batch, const Fetch& fetch) {
    const std::size_t n = workers_.tables().n;
    const std::size_t ahead = 2 + 512 / n;
    std::optional<std::size_t> first_bad;
    std::mutex guard;
    const auto work = [&](std::size_t first, std::size_t end, cpu::RowEngine& engine) {
      for (std::size_t i = first; i < end; ++i) {
        const Gene* row = fetch(engine, i * n, std::min(i + ahead, end - 1) * n);
        const std::optional<cpu::Score> score =
            batch.trusted ? engine.evaluate(row) : engine.evaluate_untrusted(row);
        if (!score) {
          const std::lock_guard lock(guard);
          first_bad = std::min(i, first_bad.value_or(i));
          return;
        }
        std::copy_n(engine.result(), n, batch.sorted + i * n);
        batch.costs[i] = score->cost;
        batch.starts[i] = score->start;
      }
    };
    workers_.parallel_for(batch.count, 4 * cpu::task_rows(n), work);
    return first_bad;
  }

  cpu::WorkerPool workers_;
};

class CpuFactory final : public BackendFactory {
 public:
  CpuFactory(const Problem& problem, unsigned threads, std::string note)
      : tables_(std::make_shared<cpu::Tables>(problem)),
        threads_(resolve_threads(threads)),
        note_(std::move(note)) {}

  [[nodiscard]] Platform platform(std::uint32_t population) const override {
    return {Backend::kCpu, cpu::instruction_set(), threads_for(population), note_};
  }
  [[nodiscard]] Footprint footprint(std::uint32_t population) const override {
    return {.host = population * cpu::Population::bytes_each(tables_->n)};
  }
  [[nodiscard]] std::unique_ptr<ga::Population> population(
      const ga::PopulationSpec& spec) const override {
    return std::make_unique<cpu::Population>(tables_, spec, threads_for(spec.size));
  }
  [[nodiscard]] std::unique_ptr<BatchEngine> engine(const EvaluationRules& rules) const override {
    return std::make_unique<CpuEngine>(tables_, rules, threads_);
  }

 private:
  /// A generation has five parallel steps, and each wakes every thread. A thread is worth that only
  /// if it gets enough individuals; 100 stands for the fixed cost of an individual.
  [[nodiscard]] unsigned threads_for(std::uint32_t population) const {
    constexpr std::size_t kGenesPerThread = 50'000;
    const std::size_t worthwhile = population * (tables_->n + 100) / kGenesPerThread;
    return static_cast<unsigned>(std::clamp<std::size_t>(worthwhile, 1, threads_));
  }

  std::shared_ptr<const cpu::Tables> tables_;
  unsigned threads_;
  std::string note_;
};

}  // namespace

std::unique_ptr<BackendFactory> open_cpu(const Problem& problem, unsigned threads,
                                         std::string note) {
  return std::make_unique<CpuFactory>(problem, threads, std::move(note));
}

}  // namespace mega
