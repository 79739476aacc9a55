#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "mega/options.hpp"
#include "mega/problem.hpp"

namespace mega {

/// A caller's rows, with sizes already checked. `sorted` may be `sequences`.
struct BatchView {
  std::size_t count;
  const Gene* sequences;
  Gene* sorted;
  Cost* costs;
  Time* starts;
  bool trusted;  ///< The rows need no check.
};

/// A number that is out of range becomes one that is no job.
inline Gene narrowed(std::int64_t job) {
  return static_cast<Gene>(std::min<std::uint64_t>(static_cast<std::uint64_t>(job), kMaxGenes));
}

/// A back end's side of mega::Evaluator.
class BatchEngine {
 public:
  virtual ~BatchEngine() = default;

  /// Returns the first row that is no permutation, and leaves that row untouched.
  virtual std::optional<std::size_t> evaluate(const BatchView& batch) = 0;

  /// The same for rows of 64-bit numbers. `batch.sequences` is `batch.sorted`, yet to be filled.
  virtual std::optional<std::size_t> evaluate_wide(std::span<const std::int64_t> rows,
                                                   const BatchView& batch) {
    std::transform(rows.begin(), rows.end(), batch.sorted, narrowed);
    return evaluate(batch);
  }

  /// The time that a device has spent in kernels so far, without copies; nothing on the host.
  [[nodiscard]] virtual std::optional<double> device_seconds() const { return std::nullopt; }
};

}  // namespace mega
