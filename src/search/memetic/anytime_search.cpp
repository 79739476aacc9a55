#include "search/memetic/anytime_search.hpp"

#include <algorithm>
#include <chrono>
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

void AnytimeSearch::step(const Threads& threads, std::optional<double> seconds_left,
                         const Limits& limits) {
  const auto began = std::chrono::steady_clock::now();
  const Cooling::Span span = Cooling::span_at(steps_);
  const bool was_paced = cooling_.steps_left().has_value();
  if (seconds_left && steps_ > 0)
    cooling_.pace(steps_, *seconds_left, last_step_seconds_,
                  std::numeric_limits<std::uint64_t>::max());
  const bool begins = !was_paced && (cooling_.steps_left() || steps_ == span.first);
  if (begins || threads.count != allocated_threads_) {
    // The pace was measured with the workers so far, and any further threads will add to it.
    const double speedup = std::max(static_cast<double>(threads.count) / allocation_.workers, 1.0);
    reallocate(
        cooling_.steps_left() ? *cooling_.steps_left() * speedup : static_cast<double>(span.length),
        threads.count, members_[begins ? 0 : 1]);
  }

  const Stage stage = cooling_.advance(steps_, allocation_.steps());
  const Cost best_before = best().score;
  breed_generation(stage, threads.for_each, limits);

  steps_ += allocation_.steps();
  if (!cooling_.steps_left() && stage.to == Stage::kEnd) steps_ = span.first + span.length;
  if (best().score < best_before) steps_to_best_ = steps_;
  const std::chrono::duration<double> took = std::chrono::steady_clock::now() - began;
  last_step_seconds_ = took.count() / allocation_.steps();
}

void AnytimeSearch::cool(std::uint32_t generations, Allocation allocation,
                         const ForEach& for_each) {
  allocation_ = allocation;
  members_.resize(1 + allocation.members, Individual(members_[0]));
  const auto progress = [&](std::uint64_t generation) {
    return static_cast<std::uint32_t>(generation * Stage::kEnd / generations);
  };
  for (std::uint32_t generation = 0; generation < generations; ++generation) {
    breed_generation({progress(generation), progress(generation + 1)}, for_each, {});
    steps_ += allocation.steps();
  }
}

void AnytimeSearch::reallocate(double steps, unsigned threads, const Individual& newcomer) {
  allocation_ = allocate(breeder_->scheme(), steps, threads);
  allocated_threads_ = threads;
  members_.resize(1 + allocation_.members, Individual(newcomer));
}

void AnytimeSearch::breed_generation(Stage stage, const ForEach& for_each, const Limits& limits) {
  const std::vector<Cost> scores = scores_of(members_);
  const Generation generation{scores, stage, Dice(seed_, steps_).word(),
                              descent_ ? 1 : GaOptions().crossover_rate};
  std::vector<Individual> children(members_.size());
  for_each(allocation_.members, [&](std::size_t k) {
    const auto index = static_cast<unsigned>(k + 1);
    const unsigned workers = allocation_.workers_of(k);
    children[index] =
        limits.must_stop()
            ? members_[index]
            : breed(generation, index, {workers, workers > 1 ? for_each : in_turn, limits});
  });
  replace(std::move(children), stage);
}

Individual AnytimeSearch::breed(const Generation& generation, unsigned index,
                                const Parallelism& parallelism) const {
  const GeneralProblem& problem = breeder_->problem();
  Recipe recipe = breeder_->scheme().recipe(generation, index);
  for (std::uint32_t* moves : {&recipe.annealing.moves, &recipe.mending_moves})
    *moves = static_cast<std::uint32_t>(std::uint64_t{*moves} * allocation_.steps() /
                                        allocation_.workers);
  // On one machine the descent has all moves, and the annealing is left to melt the members.
  if (descent_ && problem.machines() == 1 && generation.stage.from > 0) recipe.annealing.moves = 0;
  Individual child =
      breeder_->breed(members_[recipe.parent], members_[recipe.mate], recipe, parallelism);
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
