#include "search/annealing/local_search.hpp"

#include <algorithm>

#include "search/annealing/annealer.hpp"
#include "search/annealing/earliness_segment.hpp"
#include "search/annealing/tardiness_segment.hpp"

namespace mega::search {
namespace {

template <class Steps>
std::unique_ptr<LocalSearch> search_with(const GeneralProblem& problem) {
  if (std::ranges::any_of(problem.jobs(), [](const GeneralJob& job) { return job.alpha > 0; }))
    return std::make_unique<AnnealingSearch<Steps, EarlinessSegment<Steps>>>(problem);
  return std::make_unique<AnnealingSearch<Steps, TardinessSegment<Steps>>>(problem);
}

}  // namespace

std::unique_ptr<LocalSearch> make_local_search(const GeneralProblem& problem) {
  return is_plant(problem) ? search_with<timing::Plant<Time>>(problem)
                           : search_with<timing::IdenticalMachines<Time>>(problem);
}

}  // namespace mega::search
