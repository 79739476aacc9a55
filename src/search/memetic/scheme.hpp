#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "search/annealing/scales.hpp"
#include "search/memetic/cooling.hpp"
#include "search/memetic/recipe.hpp"
#include "search/memetic/replacement.hpp"

namespace mega::search {

/// What the children of one generation share.
struct Generation {
  /// Of the best schedule so far, and then of the members that breed, by rank.
  std::span<const Cost> scores;
  Stage stage;
  std::uint64_t seed;
  double crossover_rate;
};

/// Whether the members are recombined, which suits few jobs with set-ups: their good schedules are
/// far apart, and one cooling ends in any of them. Otherwise the members cool together.
bool is_recombined(const GeneralProblem& problem);

/// Who breeds, how, and who survives. It sees scores and no schedule, so the members may be on a
/// device.
///
/// Where the members cool together, a child goes on with its parent's annealing at the stage's
/// temperature, and takes its place whatever it costs. Where they are recombined, each child gets
/// a whole short annealing, and the best survive that are far enough apart for the stage.
class Scheme {
 public:
  /// It refers to the problem.
  explicit Scheme(const GeneralProblem& problem);

  [[nodiscard]] const GeneralProblem& problem() const { return problem_; }
  [[nodiscard]] const Scales& scales() const { return scales_; }
  [[nodiscard]] std::uint32_t moves_per_child() const { return moves_; }

  /// For the child in the place of member `index`, from 1 on.
  [[nodiscard]] Recipe recipe(const Generation& generation, unsigned index) const;

  /// The next members, as indices into `scores`: those of so many members and then of the children.
  /// Fewer children than members are migrants, and take the last places.
  [[nodiscard]] std::vector<unsigned> survivors(std::span<const Cost> scores, unsigned members,
                                                Stage stage, const Distance& distance) const;

 private:
  [[nodiscard]] Rate miss_rate(Cost score, Stage stage) const;

  const GeneralProblem& problem_;
  Scales scales_;
  std::uint32_t moves_;
};

}  // namespace mega::search
