#pragma once

#include <cstdint>
#include <memory>

#include "search/annealing/local_search.hpp"
#include "search/memetic/individual.hpp"
#include "search/memetic/scheme.hpp"
#include "system/for_each.hpp"

namespace mega::search {

/// Makes the children of the memetic search on the host. Each is a function of its arguments alone,
/// so any number of threads may do so at once.
class Breeder {
 public:
  /// It refers to the problem.
  Breeder(const GeneralProblem& problem, std::unique_ptr<const LocalSearch> local_search);

  [[nodiscard]] const Scheme& scheme() const { return scheme_; }
  [[nodiscard]] const GeneralProblem& problem() const { return scheme_.problem(); }

  [[nodiscard]] Individual breed(const Individual& parent, const Individual& mate,
                                 const Recipe& recipe) const;
  /// Anneals several stretches of time side by side, each with all the plan's moves.
  [[nodiscard]] Individual breed_in_stretches(const Individual& parent, const Annealing& plan,
                                              std::size_t stretches, const ForEach& for_each) const;

 private:
  [[nodiscard]] Sequences annealed(const Individual& start, const Annealing& plan) const;
  [[nodiscard]] Individual crossed(const Individual& own, const Individual& mate,
                                   const Recipe& recipe) const;

  Scheme scheme_;
  std::unique_ptr<const LocalSearch> local_search_;
  bool interchangeable_;
};

}  // namespace mega::search
