#pragma once

#include <memory>
#include <string>
#include <utility>

#include "backends/cpu/row_engine.hpp"
#include "ga/population.hpp"

namespace mega::cpu {

/// The paper's problem. A model is all that this back end knows of a problem, and its members here
/// are the ones that every model has.
class CommonDueDateModel {
 public:
  using Engine = RowEngine;

  explicit CommonDueDateModel(const Problem& problem) : tables_(problem) {}

  [[nodiscard]] static std::string instructions() { return instruction_set(); }
  [[nodiscard]] std::size_t row_length() const { return tables_.n; }
  /// Roughly the nanoseconds of one evaluation, for sharing out work.
  [[nodiscard]] std::size_t work_per_row() const { return tables_.n; }
  [[nodiscard]] double fitness_factor() const { return ga::due_date_factor(tables_.problem); }
  [[nodiscard]] std::unique_ptr<Engine> make_engine(const EvaluationRules& rules) const {
    return make_row_engine(tables_, rules);
  }
  /// Score::early, for an individual that was evaluated elsewhere.
  [[nodiscard]] std::uint32_t early_count(const ga::Batch& batch, std::size_t i) const {
    return ga::early_count(tables_.problem, batch, i);
  }

  /// `early` is that of the pair's first parent.
  static const Gene* crossover(Engine& engine, const Gene* keep, const Gene* donor,
                               const ga::Event& event, std::uint32_t early, std::uint32_t n) {
    return engine.crossover(keep, donor, event.positions(early, n));
  }

  /// Leaves the child in the engine's result. Returns its score, and how many evaluations it took.
  static std::pair<Score, std::uint32_t> mutate_and_evaluate(Engine& engine, const Gene* genes,
                                                             const ga::Event& mutation,
                                                             std::uint32_t n) {
    const Score score = engine.evaluate(genes);
    if (!mutation.happens) return {score, 1};
    const ga::CutPoints at = mutation.positions(score.early, n);
    std::swap(engine.result()[at.first], engine.result()[at.last]);
    return {engine.evaluate(engine.result()), 2};
  }

 private:
  Tables tables_;
};

}  // namespace mega::cpu
