#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "backends/cpu/parentage.hpp"
#include "backends/cpu/row_engine.hpp"
#include "ga/population.hpp"

namespace mega::cpu {

/// The paper's problem. A model is all that this back end knows of a problem, and its members here
/// are the ones that every model has.
class CommonDueDateModel {
 public:
  using Engine = RowEngine;
  static constexpr std::size_t kLeastTaskRows = 1;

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

  /// Mends what no operator could have made of the random row in the engine's result().
  static void make_admissible(Engine& /*engine*/) {}

  // For each row that it is given, a model calls done(number, score, evaluations) while the
  // engine's result() holds the evaluated row. It may wait with that until finish().

  /// Returns false, and does nothing, if a row that is not trusted is no permutation.
  template <class Done>
  static bool evaluate(Engine& engine, std::size_t number, const Gene* row, bool trusted,
                       const Done& done) {
    const std::optional<Score> score =
        trusted ? engine.evaluate(row) : engine.evaluate_untrusted(row);
    if (score) done(number, *score, 1);
    return score.has_value();
  }

  template <class Done>
  void breed(Engine& engine, const Parentage& from, const Done& done) const {
    const auto n = static_cast<std::uint32_t>(tables_.n);
    Score score = engine.evaluate(
        from.crossover.happens
            ? engine.crossover(from.keep, from.donor, from.crossover.positions(from.early, n))
            : from.keep);
    if (from.mutation.happens) {
      const ga::CutPoints at = from.mutation.positions(score.early, n);
      std::swap(engine.result()[at.first], engine.result()[at.last]);
      score = engine.evaluate(engine.result());
    }
    done(from.child, score, from.mutation.happens ? 2 : 1);
  }

  template <class Done>
  static void finish(Engine& /*engine*/, const Done& /*done*/) {}

 private:
  Tables tables_;
};

}  // namespace mega::cpu
