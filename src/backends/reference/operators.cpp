#include "backends/reference/operators.hpp"

#include <utility>

#include "backends/reference/evaluate.hpp"

namespace mega::reference {
namespace {

ga::CutPoints around_due_date(const Problem& problem, const Schedule& schedule,
                              const ga::Event& event) {
  return event.positions(count_early(problem, schedule),
                         static_cast<std::uint32_t>(problem.size()));
}

}  // namespace

Schedule crossover(const Problem& problem, const Parents& parents, std::size_t which,
                   const ga::Event& event) {
  if (!event.happens) return parents[which];
  return {two_point_crossover(parents[which].sequence, parents[1 - which].sequence,
                              around_due_date(problem, parents[0], event))};
}

std::vector<JobIndex> two_point_crossover(const std::vector<JobIndex>& keep,
                                          const std::vector<JobIndex>& donor, ga::CutPoints cut) {
  std::vector<JobIndex> child = keep;
  std::vector<bool> received(keep.size());
  for (std::size_t i = cut.first; i <= cut.last; ++i) {
    child[i] = donor[i];
    received[donor[i]] = true;
  }
  std::size_t missing = cut.first;
  for (std::size_t i = 0; i < child.size(); ++i) {
    const bool outside = i < cut.first || i > cut.last;
    if (!outside || !received[child[i]]) continue;
    while (received[keep[missing]]) ++missing;
    child[i] = keep[missing++];
  }
  return child;
}

bool mutate(const Problem& problem, Schedule& child, const ga::Event& event) {
  if (!event.happens) return false;
  const ga::CutPoints at = around_due_date(problem, child, event);
  std::swap(child.sequence[at.first], child.sequence[at.last]);
  return true;
}

}  // namespace mega::reference
