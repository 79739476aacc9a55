#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "mega/errors.hpp"
#include "mega/options.hpp"
#include "mega/problem.hpp"
#include "mega/solution.hpp"

namespace mega {

class BatchEngine;

/// Whether the evaluator looks for rows that are no permutation. Trusting one is undefined
/// behaviour.
enum class Rows { kChecked, kTrusted };

/// Evaluates many sequences at once, for callers who bring their own search.
/// One call at a time for each Evaluator.
class Evaluator {
 public:
  /// Throws InputError above kMaxGenes jobs, UnavailableError if the back end cannot run.
  explicit Evaluator(const Problem& problem, const Hardware& hardware = {},
                     const EvaluationRules& rules = {});
  Evaluator(Evaluator&& other) noexcept;
  Evaluator& operator=(Evaluator&& other) noexcept;
  ~Evaluator();

  /// `sequences` holds one row of n job numbers, from 0, for each entry of `costs` and `starts`.
  /// `sorted` receives the evaluated rows and may be `sequences` itself.
  /// Throws InputError if the sizes disagree, and RowError for a row that is no permutation.
  void evaluate(std::span<const Gene> sequences, std::span<Gene> sorted, std::span<Cost> costs,
                std::span<Time> starts, Rows rows = Rows::kChecked);
  /// The same from 64-bit job numbers, which is faster than converting them first.
  void evaluate(std::span<const std::int64_t> sequences, std::span<Gene> sorted,
                std::span<Cost> costs, std::span<Time> starts);

  [[nodiscard]] const Platform& platform() const { return platform_; }

 private:
  std::size_t jobs_;
  Platform platform_;
  std::unique_ptr<BatchEngine> engine_;
};

}  // namespace mega
