#include "mega/schedule.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "mega/errors.hpp"
#include "model/int128.hpp"
#include "model/permutation.hpp"

namespace mega {
namespace {

void require_permutation(const Problem& problem, std::span<const JobIndex> sequence) {
  if (const auto fault = permutation_fault(sequence, problem.size())) throw InputError(*fault);
}

}  // namespace

Cost cost_of(const Problem& problem, std::span<const JobIndex> sequence, Time start) {
  require_permutation(problem, sequence);
  if (start < 0) throw InputError(fmt::format("the start time {} is negative", start));
  Int128 lateness = Int128{start} - problem.due_date();
  Int128 cost = 0;
  for (const JobIndex index : sequence) {
    const Job& job = problem.jobs()[index];
    lateness += job.p;
    cost += lateness > 0 ? job.beta * lateness : job.alpha * -lateness;
  }
  if (cost > std::numeric_limits<Cost>::max()) {
    throw InputError("the start time is so late that the cost does not fit 64 bits");
  }
  return static_cast<Cost>(cost);
}

Time best_start(const Problem& problem, std::span<const JobIndex> sequence) {
  require_permutation(problem, sequence);
  Time start = problem.due_date();
  Rate early = 0;
  Rate tardy = problem.total_beta();
  for (const JobIndex index : sequence) {
    if (early >= tardy || start < 0) break;
    const Job& job = problem.jobs()[index];
    start -= job.p;
    early += job.alpha;
    tardy -= job.beta;
  }
  return std::max<Time>(start, 0);
}

}  // namespace mega
