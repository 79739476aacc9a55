#include "search/memetic/anytime_search.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <iterator>
#include <limits>
#include <utility>

#include "mega/options.hpp"

namespace mega::search {
namespace {

std::vector<Cost> scores_of(const std::vector<Individual>& individuals) {
  std::vector<Cost> scores(individuals.size());
  std::ranges::transform(individuals, scores.begin(), &Individual::score);
  return scores;
}

}  // namespace

AnytimeSearch::AnytimeSearch(const Breeder& breeder, std::uint64_t seed, const Individual& first)
    : breeder_(&breeder), seed_(seed), members_(2, first) {
  if (Descent::suits(breeder.problem())) descent_.emplace(breeder.problem());
}

void AnytimeSearch::size_population(double steps, unsigned threads) {
  constexpr double kMostMembers = 256;
  constexpr double kLeastGenerations = 10;
  constexpr std::size_t kLeastStretch = 20;  // Jobs a machine.
  const GeneralProblem& problem = breeder_->problem();
  if (is_recombined(problem)) {
    const auto breeding = static_cast<std::size_t>(
        std::clamp(std::sqrt(steps / tuning::kGenerationsPerMember), 2.0, kMostMembers));
    return members_.resize(
        1 + breeding + (breeding > threads ? (threads - breeding % threads) % threads : 0),
        Individual(members_[0]));
  }
  const double moves_per_job = steps * static_cast<double>(breeder_->scheme().moves_per_child()) /
                               static_cast<double>(problem.size());
  auto breeding = static_cast<std::size_t>(
      std::clamp(moves_per_job / tuning::kMemberMovesPerJob, 1.0, kMostMembers));
  // A long schedule gains more from threads that share one member than from more members.
  stretches_ = std::min<std::size_t>(threads, problem.size() / problem.machines() / kLeastStretch);
  if (breeding >= threads || 2 * stretches_ <= threads) {
    stretches_ = 1;
    breeding = std::min((breeding + threads - 1) / threads * threads,
                        static_cast<std::size_t>(std::max(steps / kLeastGenerations, 1.0)));
  } else {
    breeding = 1;
  }
  members_.resize(1 + breeding, Individual(members_[0]));
}

void AnytimeSearch::step(const Threads& threads, std::optional<double> seconds_left,
                         const Limits& limits) {
  const auto began = std::chrono::steady_clock::now();
  const Cooling::Span span = Cooling::span_at(steps_);
  const bool was_paced = cooling_.steps_left().has_value();
  if (seconds_left && steps_ > 0)
    cooling_.pace(steps_, *seconds_left, seconds_of_last_,
                  std::numeric_limits<std::uint64_t>::max());
  if (!was_paced && (steps_ == span.first || cooling_.steps_left()))
    size_population(cooling_.steps_left().value_or(static_cast<double>(span.length)),
                    threads.count);

  const std::size_t count = stretches_ * (members_.size() - 1);
  const std::vector<Cost> scores = scores_of(members_);
  const Generation generation{scores, cooling_.advance(steps_, count), Dice(seed_, steps_).word(),
                              descent_ ? 1 : GaOptions().crossover_rate};
  std::vector<Individual> children(members_.size());
  if (stretches_ > 1) {
    const Recipe recipe = breeder_->scheme().recipe(generation, 1);
    children[1] = breeder_->breed_in_stretches(members_[recipe.parent], recipe.annealing,
                                               stretches_, threads.for_each);
  } else {
    threads.for_each(count, [&](std::size_t k) {
      const auto index = static_cast<unsigned>(k + 1);
      children[index] = limits.must_stop() ? members_[index] : breed(generation, index);
    });
  }
  replace(std::move(children), generation.stage);

  steps_ += count;
  if (!cooling_.steps_left() && generation.stage.to == Stage::kEnd)
    steps_ = span.first + span.length;
  if (best().score < scores[0]) steps_to_best_ = steps_;
  const std::chrono::duration<double> took = std::chrono::steady_clock::now() - began;
  seconds_of_last_ = took.count() / static_cast<double>(count);
}

Individual AnytimeSearch::breed(const Generation& generation, unsigned index) const {
  const GeneralProblem& problem = breeder_->problem();
  Recipe recipe = breeder_->scheme().recipe(generation, index);
  // On one machine the descent has all moves, and the annealing is left to melt the members.
  if (descent_ && problem.machines() == 1 && generation.stage.from > 0) recipe.annealing.moves = 0;
  Individual child = breeder_->breed(members_[recipe.parent], members_[recipe.mate], recipe);
  if (!descent_) return child;
  descent_->improve(child.sequences, recipe.annealing.miss_rate, recipe.crossover_dice().again());
  return {problem, std::move(child.sequences)};
}

void AnytimeSearch::replace(std::vector<Individual> children, Stage stage) {
  const auto size = static_cast<unsigned>(members_.size());
  std::vector<Individual> all = std::exchange(members_, {});
  std::ranges::move(children, std::back_inserter(all));
  const std::vector<unsigned> survivors = breeder_->scheme().survivors(
      scores_of(all), size, stage,
      [&](unsigned one, unsigned other) { return all[one].distance_to(all[other]); });
  members_.push_back(all[survivors[0]]);  // A copy, as it may be member 1 too.
  for (const unsigned survivor : std::span(survivors).subspan(1))
    members_.push_back(std::move(all[survivor]));
}

}  // namespace mega::search
