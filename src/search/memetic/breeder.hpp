#pragma once

#include <cstdint>
#include <memory>

#include "search/annealing/local_search.hpp"
#include "search/memetic/individual.hpp"
#include "search/memetic/scheme.hpp"
#include "search/stretches/rounds.hpp"

namespace mega::search {

/// Makes the children of the memetic search on the host. Each is a function of its arguments alone,
/// so any number of threads may do so at once.
class Breeder {
 public:
  /// It refers to the problem.
  Breeder(const GeneralProblem& problem, std::unique_ptr<const LocalSearch> local_search);

  [[nodiscard]] const Scheme& scheme() const { return scheme_; }
  [[nodiscard]] const GeneralProblem& problem() const { return scheme_.problem(); }

  /// Each worker makes all of the recipe's moves. If the limits stop several workers, the child is
  /// valid but unfinished.
  [[nodiscard]] Individual breed(const Individual& parent, const Individual& mate,
                                 const Recipe& recipe, const Parallelism& parallelism = {}) const;

 private:
  [[nodiscard]] Individual annealed(const Individual& start, const Annealing& plan,
                                    const Parallelism& parallelism = {}) const;
  [[nodiscard]] Individual crossed(const Individual& own, const Individual& mate,
                                   const Recipe& recipe) const;
  [[nodiscard]] Individual best_crossed(const Individual& own, const Individual& mate,
                                        const Recipe& recipe, const Parallelism& parallelism) const;

  Scheme scheme_;
  std::unique_ptr<const LocalSearch> local_search_;
  bool interchangeable_;
};

}  // namespace mega::search
