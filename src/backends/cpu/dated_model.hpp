#pragma once

#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "backends/batch_engine.hpp"
#include "backends/cpu/scalar_passes.hpp"
#include "dated/operators.hpp"
#include "ga/batch.hpp"
#include "ga/fingerprint.hpp"

namespace mega::cpu {

template <class T>
using Pointer = T*;

/// One thread's scratch memory for a DatedProblem, with the members of a RowEngine.
template <class Number>
class DatedEngine {
 public:
  DatedEngine(const std::vector<dated::PackedJob<Number>>& jobs, unsigned length, bool sorts)
      : sorts_(sorts),
        row_(length),
        marks_(dated::most_marks(jobs.size(), length - jobs.size() + 1)),
        ends_(length),
        points_(dated::most_breakpoints(jobs.size())),
        operators_{{jobs.data(), static_cast<unsigned>(jobs.size()), length, row_.data(),
                    ends_.data(), points_.data()},
                   marks_.data()} {}

  /// An evaluation takes so long that a cache miss hardly shows.
  void prefetch(const Gene* /*first*/, const Gene* /*second*/) {}

  [[nodiscard]] Gene* result() { return row_.data(); }
  [[nodiscard]] std::uint32_t fingerprint() const { return ga::fingerprint<Gene>(row_); }

  Score evaluate(const Gene* row) {
    load(row);
    const dated::Score score = operators_.evaluation(sorts_);
    return {score.cost, score.start, 0};
  }
  std::optional<Score> evaluate_untrusted(const Gene* row) {
    load(row);
    return operators_.is_permutation() ? std::optional(evaluate(result())) : std::nullopt;
  }
  const Gene* narrow(const std::int64_t* row) {
    std::transform(row, row + row_.size(), row_.begin(), narrowed);
    return result();
  }
  const Gene* crossover(const Gene* keep, const Gene* donor, const ga::Event& event) {
    operators_.crossover(keep, donor, event);
    return result();
  }
  const Gene* mutate(const Gene* row, const ga::Event& event) {
    load(row);
    operators_.mutate(event);
    return result();
  }

 private:
  using Operators = dated::Operators<Number, Pointer>;

  void load(const Gene* row) {
    if (row != result()) std::copy_n(row, row_.size(), result());
  }

  bool sorts_;
  std::vector<Gene> row_;
  std::vector<Gene> marks_;
  std::vector<Number> ends_;
  std::vector<dated::Breakpoint<Number>> points_;
  Operators operators_;
};

/// See CommonDueDateModel for what its members mean.
template <class Number>
class DatedModel {
 public:
  using Engine = DatedEngine<Number>;

  explicit DatedModel(const DatedProblem& problem)
      : jobs_(dated::pack_jobs<Number>(problem)),
        length_(static_cast<unsigned>(problem.row_length())) {}

  [[nodiscard]] static std::string instructions() { return "scalar"; }
  [[nodiscard]] std::size_t row_length() const { return length_; }
  [[nodiscard]] std::size_t work_per_row() const { return dated::kNanosecondsPerJob * length_; }
  [[nodiscard]] static double fitness_factor() { return dated::kFitnessFactor; }
  [[nodiscard]] std::unique_ptr<Engine> make_engine(const EvaluationRules& rules) const {
    return std::make_unique<Engine>(jobs_, length_, rules.v_shape);
  }
  [[nodiscard]] static std::uint32_t early_count(const ga::Batch& /*batch*/, std::size_t /*i*/) {
    return 0;
  }

  static const Gene* crossover(Engine& engine, const Gene* keep, const Gene* donor,
                               const ga::Event& event, std::uint32_t /*early*/,
                               std::uint32_t /*n*/) {
    return engine.crossover(keep, donor, event);
  }
  static std::pair<Score, std::uint32_t> mutate_and_evaluate(Engine& engine, const Gene* genes,
                                                             const ga::Event& mutation,
                                                             std::uint32_t /*n*/) {
    return {engine.evaluate(mutation.happens ? engine.mutate(genes, mutation) : genes), 1};
  }

 private:
  std::vector<dated::PackedJob<Number>> jobs_;
  unsigned length_;
};

}  // namespace mega::cpu
