#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "backends/cpu/scalar_passes.hpp"
#include "backends/cpu/small_evaluator.hpp"
#include "backends/cpu/tables.hpp"
#include "ga/draws.hpp"

namespace mega::cpu {

/// One thread's vector code for single rows, with scratch memory that stays in its L1 cache.
class RowEngine {
 public:
  virtual ~RowEngine() = default;

  /// Names two rows that are needed soon. The next evaluation prefetches them a cache line at a
  /// time as it sorts. Prefetching them all at once would fill the miss queue and stall.
  void prefetch(const Gene* first, const Gene* second) { prefetched_ = {first, second}; }

  /// Evaluates `row`, which may be result() or what crossover() returned, into result().
  virtual Score evaluate(const Gene* row) = 0;
  /// The same for a caller's row; nothing if that is no permutation.
  virtual std::optional<Score> evaluate_untrusted(const Gene* row) = 0;
  /// Converts a row of 64-bit numbers. If one does not fit 16 bits, the result is no permutation.
  virtual const Gene* narrow(const std::int64_t* row) = 0;
  [[nodiscard]] virtual Gene* result() = 0;
  /// Of result().
  [[nodiscard]] virtual std::uint32_t fingerprint() = 0;

  /// `keep` with the middle of `donor`, repaired.
  virtual const Gene* crossover(const Gene* keep, const Gene* donor, ga::CutPoints cut) = 0;

  /// For rows so short that a call for each would show. Null for any others.
  [[nodiscard]] virtual const SmallEvaluator* small_evaluator() const { return nullptr; }

 protected:
  std::array<const Gene*, 2> prefetched_{};
};

/// For the best instruction set of this CPU. `tables` must outlive the engine.
std::unique_ptr<RowEngine> make_row_engine(const Tables& tables, const EvaluationRules& rules);
std::string instruction_set();
/// False where Highway only emulates vectors.
bool has_vector_unit();

}  // namespace mega::cpu
