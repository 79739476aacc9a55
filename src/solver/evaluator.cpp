#include "mega/evaluator.hpp"

#include <fmt/core.h>

#include <functional>
#include <vector>

#include "backends/open.hpp"
#include "problem/permutation.hpp"

namespace mega {

Evaluator::Evaluator(const Problem& problem, const Hardware& hardware, const EvaluationRules& rules)
    : jobs_(problem.size()) {
  const OpenedBackend backend = open_backend(problem, hardware);
  platform_ = backend.platform(kMaxPopulation);
  engine_ = backend.provider->engine(rules);
}

Evaluator::Evaluator(Evaluator&& other) noexcept = default;
Evaluator& Evaluator::operator=(Evaluator&& other) noexcept = default;
Evaluator::~Evaluator() = default;

void Evaluator::evaluate(std::span<const Gene> sequences, std::span<Gene> sorted,
                         std::span<Cost> costs, std::span<Time> starts, Rows rows) {
  const std::size_t count = costs.size();
  if (starts.size() != count || sequences.size() != count * jobs_ ||
      sorted.size() != count * jobs_) {
    throw InputError(fmt::format(
        "{} costs need {} starts and {} job numbers in and out; got {} starts, {} in and {} out",
        count, count, count * jobs_, starts.size(), sequences.size(), sorted.size()));
  }
  const std::less<const Gene*> before;
  if (sorted.data() != sequences.data() && before(sorted.data(), std::to_address(sequences.end())) &&
      before(sequences.data(), std::to_address(sorted.end()))) {
    throw InputError("the sorted rows must be the given rows themselves, or lie apart from them");
  }
  const auto bad =
      engine_->evaluate({count, sequences.data(), sorted.data(), costs.data(), starts.data(), rows == Rows::kTrusted});
  if (!bad) return;
  const auto genes = sequences.subspan(*bad * jobs_, jobs_);
  const auto fault = permutation_fault(std::vector<JobIndex>(genes.begin(), genes.end()), jobs_);
  throw InputError(fmt::format("row {} is not a permutation: {}", *bad,
                               fault.value_or("it changed while it was being read")));
}

}  // namespace mega
