#include "backends/backend_factory.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

#include "backends/cpu/common_due_date_model.hpp"
#include "backends/cpu/general_model.hpp"
#include "backends/cpu/population.hpp"
#include "backends/cpu/worker_pool.hpp"
#include "system/resources.hpp"

namespace mega {
namespace {

template <class Model>
class CpuEngine final : public BatchEngine {
 public:
  CpuEngine(std::shared_ptr<const Model> model, const EvaluationRules& rules, unsigned threads)
      : workers_(std::move(model), rules, threads) {}

  std::optional<std::size_t> evaluate(const BatchView& batch) override {
    return evaluate_rows(batch, false, [&](Engine& engine, std::size_t at, std::size_t soon) {
      engine.prefetch(batch.sequences + soon, batch.sorted + soon);
      return batch.sequences + at;
    });
  }

  std::optional<std::size_t> evaluate_wide(std::span<const std::int64_t> rows,
                                           const BatchView& batch) override {
    constexpr std::size_t kLineNumbers = 8;
    return evaluate_rows(batch, true, [&](Engine& engine, std::size_t at, std::size_t soon) {
      for (std::size_t i = 0; i < workers_.model().row_length(); i += kLineNumbers)
        __builtin_prefetch(&rows[soon + i], 0, 2);
      engine.prefetch(batch.sorted + soon, batch.sorted + soon);
      return engine.narrow(&rows[at]);
    });
  }

 private:
  using Engine = typename Model::Engine;

  /// fetch(engine, offset, offset of a row needed soon) gives each row.
  template <class Fetch>
  std::optional<std::size_t> evaluate_rows(const BatchView& batch, bool wide, const Fetch& fetch) {
    const std::size_t n = workers_.model().row_length();
    const std::size_t ahead = 2 + 512 / n;
    std::optional<std::size_t> first_bad;
    std::mutex guard;
    const auto work = [&](std::size_t first, std::size_t end, Engine& engine) {
      const auto report = [&](std::size_t row) {
        const std::lock_guard lock(guard);
        first_bad = std::min(row, first_bad.value_or(row));
      };
      if constexpr (requires { engine.small_evaluator(); }) {
        if (const cpu::SmallEvaluator* small = engine.small_evaluator();
            small != nullptr && !wide) {
          if (const auto bad = small->evaluate(batch.part(first, end - first, n)))
            report(first + *bad);
          return;
        }
      }
      const auto done = [&](std::size_t i, const cpu::Score& score, unsigned /*evaluations*/) {
        std::copy_n(engine.result(), n, batch.sorted + i * n);
        batch.costs[i] = score.cost;
        batch.starts[i] = score.start;
      };
      for (std::size_t i = first; i < end; ++i) {
        const Gene* row = fetch(engine, i * n, std::min(i + ahead, end - 1) * n);
        if (Model::evaluate(engine, i, row, batch.trusted, done)) continue;
        report(i);
        break;
      }
      Model::finish(engine, done);
    };
    workers_.parallel_for(batch.count, 4 * workers_.task_rows(), work);
    return first_bad;
  }

  cpu::WorkerPool<Model> workers_;
};

template <class Model>
class CpuFactory final : public BackendFactory {
 public:
  CpuFactory(std::shared_ptr<const Model> model, unsigned threads, std::string note)
      : model_(std::move(model)), threads_(resolve_threads(threads)), note_(std::move(note)) {}

  [[nodiscard]] Platform platform(const ga::PopulationSpec& spec) const override {
    const ThreadShares shares = share_threads(spec);
    return {Backend::kCpu, model_->instructions(), shares.islands * shares.each, note_};
  }
  [[nodiscard]] ForEach island_loop(const ga::PopulationSpec& spec) const override {
    return loop_on(share_threads(spec).islands);
  }
  [[nodiscard]] Footprint footprint(std::uint32_t population) const override {
    return {.host = population * cpu::Population<Model>::bytes_each(model_->row_length())};
  }
  [[nodiscard]] std::unique_ptr<ga::Population> population(
      const ga::PopulationSpec& spec) const override {
    return std::make_unique<cpu::Population<Model>>(model_, spec, share_threads(spec).each);
  }
  [[nodiscard]] std::unique_ptr<BatchEngine> engine(const EvaluationRules& rules) const override {
    return std::make_unique<CpuEngine<Model>>(model_, rules, threads_);
  }

 private:
  struct ThreadShares {
    unsigned islands;  ///< That run at once.
    unsigned each;
  };

  /// A generation has five parallel steps, and each wakes every thread. A thread is worth that only
  /// if it gets enough individuals; 100 stands for the fixed cost of an individual. Islands side by
  /// side need two such steps, so they come first wherever they can keep all threads equally busy.
  [[nodiscard]] ThreadShares share_threads(const ga::PopulationSpec& spec) const {
    constexpr std::size_t kGenesPerThread = 50'000;
    const std::size_t genes = spec.size * (model_->work_per_row() + 100);
    const auto worthwhile = [&](std::size_t work) {
      return static_cast<unsigned>(std::clamp<std::size_t>(work / kGenesPerThread, 1, threads_));
    };
    const unsigned all = worthwhile(genes * spec.local_islands);
    if (worthwhile(genes) == all && spec.local_islands % all != 0) return {1, all};
    const unsigned islands = std::clamp(spec.local_islands, 1U, all);
    return {islands, all / islands};
  }

  std::shared_ptr<const Model> model_;
  unsigned threads_;
  std::string note_;
};

template <class Model, class AnyProblem>
std::unique_ptr<BackendFactory> open_model(const AnyProblem& problem, unsigned threads,
                                           std::string note) {
  return std::make_unique<CpuFactory<Model>>(std::make_shared<Model>(problem), threads,
                                             std::move(note));
}

}  // namespace

std::unique_ptr<BackendFactory> open_cpu(const Problem& problem, unsigned threads,
                                         std::string note) {
  return open_model<cpu::CommonDueDateModel>(problem, threads, std::move(note));
}

std::unique_ptr<BackendFactory> open_cpu(const GeneralProblem& problem, unsigned threads,
                                         std::string note) {
  return timing::with_row_steps(problem, [&]<class Steps>(std::type_identity<Steps>) {
    return open_model<cpu::GeneralModel<Steps>>(problem, threads, std::move(note));
  });
}

}  // namespace mega
