#pragma once

#include <memory>
#include <optional>

#include "backends/batch_engine.hpp"
#include "mega/general_problem.hpp"

namespace mega {

/// Estimates of the nanoseconds for each job of a row.
struct JobTimes {
  double on_cpu = 1;
  /// Where a few lanes take a whole row, a batch takes that long however small it is.
  double on_gpu = 0;
};

/// The back ends behind mega::Evaluator, and the choice between them for each batch.
class BatchEvaluator {
 public:
  BatchEvaluator(const BatchEvaluator&) = delete;
  BatchEvaluator& operator=(const BatchEvaluator&) = delete;
  BatchEvaluator(const Problem& problem, const Hardware& hardware, const EvaluationRules& rules);
  BatchEvaluator(const GeneralProblem& problem, const Hardware& hardware,
                 const EvaluationRules& rules);

  /// Throws RowError. With 64-bit `wide_rows`, those are read and `batch.sequences` is not.
  void evaluate(const BatchView& batch, std::span<const std::int64_t> wide_rows = {});
  /// As Evaluator::evaluate_on_device().
  void evaluate_on_device(const DeviceBatch& batch, CudaStream stream);
  /// Throws RowError for a row on the device that was no permutation, after waiting if asked to.
  void report_bad_row(std::optional<CudaStream> wait_for);
  /// Throws UnavailableError unless it can evaluate on the device.
  void require_gpu() const;

  [[nodiscard]] const Platform& platform() const { return last_->platform; }

 private:
  struct Choice {
    Platform platform;
    std::unique_ptr<BatchEngine> engine;
  };

  template <class AnyProblem>
  void open(const AnyProblem& problem, const Hardware& hardware, const EvaluationRules& rules);

  std::size_t n_;
  JobTimes times_;
  Choice asked_;
  Choice cpu_;  ///< Only where `auto` has found a GPU.
  const Choice* last_ = &asked_;
};

/// Whether a batch in host memory is expected to be done sooner by a GPU, copies included, than by
/// so many threads.
bool worth_copying(std::size_t rows, std::size_t n, unsigned threads, JobTimes times = {});

}  // namespace mega
