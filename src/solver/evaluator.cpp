#include "mega/evaluator.hpp"

#include <fmt/core.h>

#include <functional>
#include <vector>

#include "backends/backend_factory.hpp"
#include "problem/permutation.hpp"

namespace mega {
namespace {

template <class Number>
void check_shapes(std::size_t n, std::span<const Number> sequences, std::span<Gene> sorted,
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

Evaluator::Evaluator(const Problem& problem, const Hardware& hardware, const EvaluationRules& rules)
    : jobs_(problem.size()) {
  const auto backend = open_backend(problem, hardware);
  platform_ = backend->platform(kMaxPopulation);
  engine_ = backend->engine(rules);
}

Evaluator::Evaluator(Evaluator&& other) noexcept = default;
Evaluator& Evaluator::operator=(Evaluator&& other) noexcept = default;
Evaluator::~Evaluator() = default;

void Evaluator::evaluate(std::span<const Gene> sequences, std::span<Gene> sorted,
                         std::span<Cost> costs, std::span<Time> starts, Rows rows) {
  check_shapes(jobs_, sequences, sorted, costs, starts);
  const BatchView batch{costs.size(), sequences.data(), sorted.data(),
                        costs.data(), starts.data(),    rows == Rows::kTrusted};
  if (const auto bad = engine_->evaluate(batch))
    explain_row(*bad, sequences.subspan(*bad * jobs_, jobs_));
}

void Evaluator::evaluate(std::span<const std::int64_t> sequences, std::span<Gene> sorted,
                         std::span<Cost> costs, std::span<Time> starts) {
  check_shapes(jobs_, sequences, sorted, costs, starts);
  const BatchView batch{costs.size(), sorted.data(), sorted.data(),
                        costs.data(), starts.data(), false};
  if (const auto bad = engine_->evaluate_wide(sequences, batch))
    explain_row(*bad, sequences.subspan(*bad * jobs_, jobs_));
}

}  // namespace mega
