#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <span>

#include "mega/dated_problem.hpp"
#include "mega/errors.hpp"
#include "mega/options.hpp"
#include "mega/problem.hpp"
#include "mega/solution.hpp"

struct CUstream_st;  // As CUDA's own headers declare it.

namespace mega {

class BatchEvaluator;
class GeneralProblem;

/// The same type as cudaStream_t. Null is the legacy default stream.
using CudaStream = CUstream_st*;

/// What evaluate_on_device() gives a row that is no permutation. No schedule costs as much.
inline constexpr Cost kNoCost = std::numeric_limits<Cost>::max();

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
  /// For rows of problem.row_length() numbers. The start of a row is the first on any machine, and
  /// best_timing() gives all the others. Also throws InputError for a start rule but kAlgorithm1.
  static Evaluator dated(const DatedProblem& problem, const Hardware& hardware = {},
                         const EvaluationRules& rules = {});
  /// The same for a GeneralProblem. Each row gets its score in place of its cost; see Scoring.
  static Evaluator general(const GeneralProblem& problem, const Hardware& hardware = {},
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

  /// evaluate() for arrays in the memory of this evaluator's GPU. It queues one kernel on `stream`
  /// and returns, with no copy and no wait; the arrays must live until the stream gets there.
  ///
  /// A row that is no permutation gets the cost kNoCost, and the next evaluate_on_device() or
  /// synchronize() after its kernel has run throws RowError for one such row.
  /// Throws UnavailableError without a GPU, and InputError for arrays that lie elsewhere.
  void evaluate_on_device(std::span<const Gene> sequences, std::span<Gene> sorted,
                          std::span<Cost> costs, std::span<Time> starts, CudaStream stream,
                          Rows rows = Rows::kChecked);
  void evaluate_on_device(std::span<const std::int32_t> sequences, std::span<std::int32_t> sorted,
                          std::span<Cost> costs, std::span<Time> starts, CudaStream stream,
                          Rows rows = Rows::kChecked);
  void evaluate_on_device(std::span<const std::int64_t> sequences, std::span<std::int64_t> sorted,
                          std::span<Cost> costs, std::span<Time> starts, CudaStream stream,
                          Rows rows = Rows::kChecked);
  /// Waits for `stream`, and throws RowError if a row on the device was no permutation.
  void synchronize(CudaStream stream);

  /// What evaluated the last batch. With Backend::kAuto and a GPU, a batch in host memory stays on
  /// the CPU if that is expected to be faster than copying it.
  [[nodiscard]] const Platform& platform() const { return platform_; }

 private:
  Evaluator(std::unique_ptr<BatchEvaluator> backends, std::size_t row_length);
  void update_platform();

  // Programs built against 1.0 know the size of these and the place of platform_.
  std::size_t jobs_;
  Platform platform_;
  std::unique_ptr<BatchEvaluator> backends_;
};

}  // namespace mega
