// The paper's Algorithm 2, which is MEGA itself:
//
//   initialise the population, and evaluate it
//   repeat
//     pair selection, crossover, mutation, evaluation
//   until the stopping criterion
//
// The other back ends fuse these steps, and must give the same individuals.

#include "backends/reference/operators.hpp"
#include "backends/reference/population.hpp"

namespace mega::reference {

void Population::run(const StoppingCriterion& stopping_criterion) {
  const ga::Range everyone{0, spec_.size};
  std::uint32_t generation = 0;
  initialise(everyone);
  while (!stopping_criterion(generation, replace(everyone.count))) {
    reproduce(++generation, everyone);
  }
}

void Population::initialise(ga::Range children) {
  const ga::Draws draws = spec_.draws(0);
  for (std::uint32_t number = children.first; number < children.end(); ++number) {
    Schedule child{.sequence = std::vector<JobIndex>(problem_.size())};
    draws.shuffle(number, child.sequence.data(), static_cast<std::uint32_t>(problem_.size()));
    evaluate(child);
    store(number, child);
  }
}

// Children 2k and 2k + 1 have the same parents and cut points. A child is evaluated before its
// mutation too, because the mutation has to know which jobs are early.
void Population::reproduce(std::uint32_t generation, ga::Range children) {
  const ga::Draws draws = spec_.draws(generation);
  for (std::uint32_t number = children.first; number < children.end(); ++number) {
    const Parents parents = select_pair(draws.spins(number / 2));
    Schedule child = crossover(problem_, parents, number % 2, draws.crossover(number / 2));
    evaluate(child);
    if (mutate(problem_, child, draws.mutation(number))) evaluate(child);
    store(number, child);
  }
}

}  // namespace mega::reference
