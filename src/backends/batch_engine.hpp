#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "mega/evaluator.hpp"

namespace mega {

/// A caller's rows, with sizes already checked. `sorted` may be `sequences`.
struct BatchView {
  std::size_t count;
  const Gene* sequences;
  Gene* sorted;
  Cost* costs;
  Time* starts;
  bool trusted;  ///< The rows need no check.

  /// `rows` of its rows of n jobs, from `first` on.
  [[nodiscard]] BatchView part(std::size_t first, std::size_t rows, std::size_t n) const {
    return {rows,          sequences + first * n, sorted + first * n,
            costs + first, starts + first,        trusted};
  }
};

inline constexpr std::size_t kMostDeviceRows = std::size_t{1} << 31;

/// The same in device memory.
struct DeviceBatch {
  std::size_t count;
  const void* sequences;
  void* sorted;
  unsigned number_bytes;  ///< Of a job number in both: 2, 4 or 8.
  std::int64_t* costs;
  std::int64_t* starts;
  bool trusted;
  /// Unless 0, costs or starts are divided by these and stored as doubles.
  double cost_divisor = 0;
  double time_divisor = 0;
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

  /// Only queues the work. The batch is not empty.
  virtual void evaluate_on_device(const DeviceBatch& /*batch*/, CudaStream /*stream*/) {}
  /// A row of a batch on the device that has turned out to be no permutation since the last call.
  virtual std::optional<std::size_t> take_bad_row(std::optional<CudaStream> /*wait_for*/) {
    return std::nullopt;
  }
};

}  // namespace mega
