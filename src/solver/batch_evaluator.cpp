#include "solver/batch_evaluator.hpp"

#include <fmt/core.h>

#include <vector>

#include "backends/backend_factory.hpp"
#include "ga/general_rules.hpp"
#include "model/permutation.hpp"
#include "model/support.hpp"

namespace mega {
namespace {

template <class Number>
[[noreturn]] void explain_row(std::size_t index, std::span<const Number> row) {
  for (const std::int64_t job : row) {
    if (job < 0 || job >= std::ssize(row)) {
      throw RowError(
          index, fmt::format("there is no job {} among {} jobs numbered from 0", job, row.size()));
    }
  }
  const auto fault = permutation_fault(std::vector<JobIndex>(row.begin(), row.end()), row.size());
  throw RowError(index, fault.value_or("it changed while it was being read"));
}

}  // namespace

// Estimates in nanoseconds, not measurements of this machine. Staging a row in pinned memory and
// back is one thread's copy at about 10 GB/s, which hides the bus and the kernel.
bool worth_copying(std::size_t rows, std::size_t n, unsigned threads, JobTimes times) {
  constexpr double kLaunchAndWait = 30'000;
  constexpr double kCopyPerByte = 0.1;
  constexpr double kCpuPerRow = 15;
  const auto count = static_cast<double>(rows);
  const auto jobs = static_cast<double>(n);
  const double bytes = 2 * sizeof(Gene) * jobs + sizeof(Cost) + sizeof(Time);
  return kLaunchAndWait + times.on_gpu * jobs + count * bytes * kCopyPerByte <
         count * (kCpuPerRow + times.on_cpu * jobs) / threads;
}

BatchEvaluator::BatchEvaluator(const Problem& problem, const Hardware& hardware,
                               const EvaluationRules& rules)
    : n_(problem.size()) {
  open(problem, hardware, rules);
}

BatchEvaluator::BatchEvaluator(const GeneralProblem& problem, const Hardware& hardware,
                               const EvaluationRules& rules)
    : n_(problem.row_length()) {
  if (const std::optional<Problem> common = as_common_due_date(problem)) {
    open(*common, hardware, rules);
    return;
  }
  ga::require_evaluable(problem, rules);
  // A warp's instructions for a job, at about five nanoseconds each.
  times_ = {ga::kNanosecondsPerJob, is_plant(problem) ? 3500.0 : 750.0};
  open(problem, hardware, rules);
}

template <class AnyProblem>
void BatchEvaluator::open(const AnyProblem& problem, const Hardware& hardware,
                          const EvaluationRules& rules) {
  const auto choice_of = [&](const std::unique_ptr<BackendFactory>& backend) {
    return Choice{backend->platform({.size = kMaxPopulation}), backend->engine(rules)};
  };
  asked_ = choice_of(open_backend(problem, hardware));
  if (hardware.backend == Backend::kAuto && asked_.platform.backend == Backend::kCuda) {
    cpu_ = choice_of(open_cpu(problem, hardware.threads, "copying this batch would take longer"));
  }
}

void BatchEvaluator::evaluate(const BatchView& batch, std::span<const std::int64_t> wide_rows) {
  last_ = cpu_.engine && !worth_copying(batch.count, n_, cpu_.platform.threads, times_) ? &cpu_
                                                                                        : &asked_;
  if (wide_rows.empty()) {
    if (const auto bad = last_->engine->evaluate(batch))
      explain_row(*bad, std::span(batch.sequences + *bad * n_, n_));
  } else if (const auto bad = last_->engine->evaluate_wide(wide_rows, batch)) {
    explain_row(*bad, wide_rows.subspan(*bad * n_, n_));
  }
}

void BatchEvaluator::require_gpu() const {
  const Platform& platform = asked_.platform;
  if (platform.backend == Backend::kCuda) return;
  throw UnavailableError("arrays on a device need the cuda back end" +
                         (platform.note.empty() ? "" : ": " + platform.note));
}

void BatchEvaluator::evaluate_on_device(const DeviceBatch& batch, CudaStream stream) {
  require_gpu();
  if (batch.count > kMostDeviceRows) {
    throw InputError(fmt::format("a batch on the device has at most {} rows", kMostDeviceRows));
  }
  report_bad_row(std::nullopt);
  last_ = &asked_;
  if (batch.count > 0) asked_.engine->evaluate_on_device(batch, stream);
}

void BatchEvaluator::report_bad_row(std::optional<CudaStream> wait_for) {
  if (const auto bad = asked_.engine->take_bad_row(wait_for)) {
    throw RowError(
        *bad,
        "it was in an earlier batch on the device, where every such row got the largest cost");
  }
}

}  // namespace mega
