// The paper's Algorithm 2, which is MEGA itself:
//
//   initialise the population, and evaluate it
//   repeat
//     pair selection, crossover, mutation, evaluation
//   until the stopping criterion
//
// The other back ends fuse these steps, and must give the same individuals.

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
    Schedule child{.sequence = std::vector<JobIndex>(n_)};
    draws.shuffle(number, child.sequence.data(), n_);
    model_->make_admissible(child);
    evaluate(child);
    store(number, child);
  }
}

// Children 2k and 2k + 1 have the same parents and cut points. The paper's mutation has to know
// which jobs are early, so its child is evaluated first, and again only if it mutates.
void Population::reproduce(std::uint32_t generation, ga::Range children) {
  const ga::Draws draws = spec_.draws(generation);
  for (std::uint32_t number = children.first; number < children.end(); ++number) {
    const Parents parents = select_pair(draws.spins(number / 2));
    Schedule child = model_->crossover(parents, number % 2, draws.crossover(number / 2));
    const bool evaluated = model_->mutates_evaluated_rows();
    if (evaluated) evaluate(child);
    if (model_->mutate(child, draws.mutation(number)) || !evaluated) evaluate(child);
    store(number, child);
  }
}

}  // namespace mega::reference
