#include "mega/evaluator.hpp"

#include <fmt/core.h>

#include <functional>

#include "solver/batch_evaluator.hpp"

namespace mega {
namespace {

template <class Number, class Sorted>
void check_shapes(std::size_t n, std::span<const Number> sequences, std::span<Sorted> sorted,
                  std::span<Cost> costs, std::span<Time> starts) {
  const std::size_t count = costs.size();
  if (starts.size() != count || sequences.size() != count * n || sorted.size() != count * n) {
    throw InputError(fmt::format(
        "{} costs need {} starts and {} job numbers in and out; got {} starts, {} in and {} out",
        count, count, count * n, starts.size(), sequences.size(), sorted.size()));
  }
  const auto in = std::as_bytes(sequences);
  const auto out = std::as_bytes(sorted);
  const bool in_place = in.data() == out.data() && in.size() == out.size();
  if (!in_place && std::less()(out.data(), in.data() + in.size()) &&
      std::less()(in.data(), out.data() + out.size())) {
    throw InputError("the sorted rows must be the given rows themselves, or lie apart from them");
  }
}

template <class Number>
DeviceBatch device_batch(std::size_t n, std::span<const Number> sequences, std::span<Number> sorted,
                         std::span<Cost> costs, std::span<Time> starts, Rows rows) {
  check_shapes(n, sequences, sorted, costs, starts);
  return {costs.size(), sequences.data(), sorted.data(),         sizeof(Number),
          costs.data(), starts.data(),    rows == Rows::kTrusted};
}

}  // namespace

Evaluator::Evaluator(const Problem& problem, const Hardware& hardware, const EvaluationRules& rules)
    : Evaluator(std::make_unique<BatchEvaluator>(problem, hardware, rules), problem.size()) {}

Evaluator Evaluator::general(const GeneralProblem& problem, const Hardware& hardware,
                             const EvaluationRules& rules) {
  return {std::make_unique<BatchEvaluator>(problem, hardware, rules), problem.row_length()};
}

Evaluator Evaluator::dated(const DatedProblem& problem, const Hardware& hardware,
                           const EvaluationRules& rules) {
  return general(GeneralProblem(problem), hardware, rules);
}

Evaluator::Evaluator(std::unique_ptr<BatchEvaluator> backends, std::size_t row_length)
    : jobs_(row_length), platform_(backends->platform()), backends_(std::move(backends)) {}

Evaluator::Evaluator(Evaluator&& other) noexcept = default;
Evaluator& Evaluator::operator=(Evaluator&& other) noexcept = default;
Evaluator::~Evaluator() = default;

void Evaluator::evaluate(std::span<const Gene> sequences, std::span<Gene> sorted,
                         std::span<Cost> costs, std::span<Time> starts, Rows rows) {
  check_shapes(jobs_, sequences, sorted, costs, starts);
  backends_->evaluate({costs.size(), sequences.data(), sorted.data(), costs.data(), starts.data(),
                       rows == Rows::kTrusted});
  update_platform();
}

void Evaluator::evaluate(std::span<const std::int64_t> sequences, std::span<Gene> sorted,
                         std::span<Cost> costs, std::span<Time> starts) {
  check_shapes(jobs_, sequences, sorted, costs, starts);
  backends_->evaluate(
      {costs.size(), sorted.data(), sorted.data(), costs.data(), starts.data(), false}, sequences);
  update_platform();
}

void Evaluator::evaluate_on_device(std::span<const Gene> sequences, std::span<Gene> sorted,
                                   std::span<Cost> costs, std::span<Time> starts, CudaStream stream,
                                   Rows rows) {
  backends_->evaluate_on_device(device_batch(jobs_, sequences, sorted, costs, starts, rows),
                                stream);
  update_platform();
}

void Evaluator::evaluate_on_device(std::span<const std::int32_t> sequences,
                                   std::span<std::int32_t> sorted, std::span<Cost> costs,
                                   std::span<Time> starts, CudaStream stream, Rows rows) {
  backends_->evaluate_on_device(device_batch(jobs_, sequences, sorted, costs, starts, rows),
                                stream);
  update_platform();
}

void Evaluator::evaluate_on_device(std::span<const std::int64_t> sequences,
                                   std::span<std::int64_t> sorted, std::span<Cost> costs,
                                   std::span<Time> starts, CudaStream stream, Rows rows) {
  backends_->evaluate_on_device(device_batch(jobs_, sequences, sorted, costs, starts, rows),
                                stream);
  update_platform();
}

void Evaluator::synchronize(CudaStream stream) { backends_->report_bad_row(stream); }

void Evaluator::update_platform() {
  if (platform_.backend != backends_->platform().backend) platform_ = backends_->platform();
}

}  // namespace mega
