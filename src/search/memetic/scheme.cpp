#include "search/memetic/scheme.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "search/memetic/temperatures.hpp"

namespace mega::search {
namespace {

std::uint32_t child_moves(const GeneralProblem& problem) {
  const std::uint64_t each =
      is_recombined(problem)
          ? tuning::kRecombinedMovesPerJob + tuning::kRecombinedMovesPerPlace * problem.machines()
          : tuning::kChildMovesPerJob;
  return static_cast<std::uint32_t>(std::clamp<std::uint64_t>(
      each * problem.size(), tuning::kLeastChildMoves, tuning::kMostChildMoves));
}

/// Each member has one child, but the worst give theirs to the best. A cooling starts with one from
/// the best so far.
unsigned cooling_parent(Stage stage, unsigned index, unsigned last) {
  if (stage.from == 0 && index == last) return 0;
  const auto replaced = static_cast<unsigned>((std::uint64_t{last} * tuning::kReplaced + 50) / 100);
  return index + replaced > last ? last + 1 - index : index;
}

}  // namespace

bool is_recombined(const GeneralProblem& problem) {
  return problem.features().has(Feature::kSetups) &&
         problem.size() <= tuning::kMostJobsRecombined &&
         problem.machines() <= tuning::kMostMachinesRecombined;
}

Scheme::Scheme(const GeneralProblem& problem)
    : problem_(problem), scales_(problem), moves_(child_moves(problem)) {}

Recipe Scheme::recipe(const Generation& generation, unsigned index) const {
  const auto& [scores, stage, seed, crossover_rate] = generation;
  const auto last = static_cast<unsigned>(scores.size() - 1);
  const bool recombined = is_recombined(problem_);
  const Temperatures heats(problem_, scales_, scores[0]);
  Dice dice(seed, index);

  Recipe recipe;
  recipe.parent = recipe.mate = recombined ? index : cooling_parent(stage, index, last);
  Annealing& plan =
      recipe.annealing = {dice.again().word(), moves_, heats.at(stage.from), heats.at(stage.to),
                          miss_rate(scores[recipe.parent], stage)};
  if (recombined) {
    // The members end a cooling all alike, so the next starts by melting them.
    plan.first_heat =
        stage.from == 0 ? heats.melting() : heats.at(0) - tuning::kWarm * Temperatures::kQuarter;
    plan.last_heat = heats.at(0) - tuning::kCold * Temperatures::kQuarter;
  }
  if (last == 1 || static_cast<std::uint32_t>(dice.word()) >= crossover_rate * 0x1p32)
    return recipe;

  recipe.mate = 1 + (index + dice.below(last - 1)) % last;
  recipe.crossover = recombined ? Recipe::kOrder : Recipe::kAtMoment;
  recipe.mending_moves = recombined ? 0 : moves_ * tuning::kMending / 100;
  plan.moves -= recipe.mending_moves;
  return recipe;
}

Rate Scheme::miss_rate(Cost score, Stage stage) const {
  const bool misses = problem_.scoring().miss_in(score) > 0;
  const unsigned doublings =
      (misses ? tuning::kMissDoublingsIfMissed : tuning::kMissDoublings) * stage.to / Stage::kEnd;
  const Rate factor = Rate{tuning::kMissRate} << doublings;
  return scales_.rate > scales_.most_miss_rate / factor ? scales_.most_miss_rate
                                                        : scales_.rate * factor;
}

std::vector<unsigned> Scheme::survivors(std::span<const Cost> scores, unsigned members, Stage stage,
                                        const Distance& distance) const {
  const auto children = static_cast<unsigned>(scores.size()) - members;
  if (children == members && is_recombined(problem_)) {
    const auto first = static_cast<unsigned>(problem_.size()) * tuning::kFirstDistance / 100;
    return keep_best_apart(scores, 1 + first * (Stage::kEnd - stage.to) / Stage::kEnd, distance);
  }
  std::vector<unsigned> chosen(std::max(members, children));
  std::iota(chosen.begin(), chosen.end() - children, 0U);
  std::iota(chosen.end() - children, chosen.end(), members);
  if (members > 0) chosen[0] = 0;
  return ranked(scores, std::move(chosen));
}

}  // namespace mega::search
