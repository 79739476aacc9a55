#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "search/annealing/local_search.hpp"
#include "search/annealing/scales.hpp"
#include "search/memetic/cooling.hpp"
#include "search/memetic/individual.hpp"
#include "search/memetic/temperatures.hpp"

namespace mega::search {

/// What the children of one generation share.
struct Generation {
  /// The best schedule so far, and then those that breed, by rank.
  std::span<const Individual> members;
  Stage stage;
  std::uint64_t seed;
  std::uint64_t crossover_odds;  ///< In 2³².
};

/// Whether the members are recombined, which suits few jobs with set-ups: their good schedules are
/// far apart, and one cooling ends in any of them. Otherwise the members cool together.
bool is_recombined(const GeneralProblem& problem);

/// Makes the individuals of the memetic search. Each is a function of its arguments alone, so any
/// number of threads may do so at once.
///
/// Where the members cool together, a child goes on with its parent's annealing at the stage's
/// temperature, and takes its place whatever it costs. Where they are recombined, each child gets
/// a whole short annealing, and the best survive that are far enough apart for the stage.
class Breeder {
 public:
  using ForEach = std::function<void(std::size_t count, const std::function<void(std::size_t)>&)>;

  /// It refers to the problem.
  Breeder(const GeneralProblem& problem, std::unique_ptr<const LocalSearch> local_search);

  [[nodiscard]] const GeneralProblem& problem() const { return problem_; }
  [[nodiscard]] std::uint64_t moves_per_child() const { return moves_; }

  /// A member of the first population.
  [[nodiscard]] Individual construct(std::uint64_t seed, std::size_t index) const;
  /// The child in the place of member `index`, from 1 on: perhaps crossed with another member, and
  /// annealed.
  [[nodiscard]] Individual breed(const Generation& generation, std::size_t index) const;
  /// Member 1's child, annealed in several stretches of time side by side, each with a child's
  /// moves.
  [[nodiscard]] Individual breed_in_stretches(const Generation& generation, std::size_t stretches,
                                              const ForEach& for_each) const;
  /// Makes the next members. Child 0 is passed over.
  void replace(std::vector<Individual>& members, std::span<Individual> children, Stage stage) const;

 private:
  [[nodiscard]] Individual cool(const Generation& generation, std::size_t index) const;
  [[nodiscard]] Individual recombine(const Generation& generation, std::size_t index) const;
  [[nodiscard]] Temperatures temperatures(std::span<const Individual> members) const {
    return {problem_, scales_, members[0].score};
  }
  [[nodiscard]] Annealing plan_for(const Generation& generation, const Individual& parent,
                                   Dice dice) const;
  [[nodiscard]] Sequences annealed(const Individual& start, const Annealing& plan) const;
  [[nodiscard]] Individual crossed(const Individual& own, const Individual& mate,
                                   Annealing plan) const;

  const GeneralProblem& problem_;
  std::unique_ptr<const LocalSearch> local_search_;
  Scales scales_;
  bool interchangeable_;
  bool recombined_;
  std::uint64_t moves_;
};

}  // namespace mega::search
