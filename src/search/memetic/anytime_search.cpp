#include "search/memetic/anytime_search.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <limits>

#include "search/annealing/tuning.hpp"

namespace mega::search {

AnytimeSearch::AnytimeSearch(const Breeder& breeder, std::uint64_t seed, const Individual& first)
    : breeder_(&breeder), seed_(seed), members_(2, first) {}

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
  const double moves_per_job = steps * static_cast<double>(breeder_->moves_per_child()) /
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
    cooling_.pace(steps_, *seconds_left, seconds_each_, std::numeric_limits<std::uint64_t>::max());
  if (!was_paced && (steps_ == span.first || cooling_.steps_left()))
    size_population(cooling_.steps_left().value_or(static_cast<double>(span.length)),
                    threads.count);

  const std::size_t count = stretches_ * (members_.size() - 1);
  constexpr std::uint64_t kCrossoverOdds = 3ULL << 30;
  const Generation generation{members_, cooling_.advance(steps_, count), Dice(seed_, steps_).word(),
                              kCrossoverOdds};
  std::vector<Individual> children(members_.size());
  const auto breed = [&](std::size_t k) {
    children[k + 1] = limits.must_stop() ? members_[k + 1] : breeder_->breed(generation, k + 1);
  };
  if (stretches_ > 1) {
    children[1] = breeder_->breed_in_stretches(generation, stretches_, threads.for_each);
  } else if (threads.count > 1) {
    threads.for_each(count, breed);
  } else {
    for (std::size_t k = 0; k < count; ++k) breed(k);
  }
  const Cost before = best().score;
  breeder_->replace(members_, children, generation.stage);

  steps_ += count;
  if (!cooling_.steps_left() && generation.stage.to == Stage::kEnd) {
    steps_ = span.first + span.length;
    ++coolings_;
  }
  if (best().score < before) steps_to_best_ = steps_;
  const std::chrono::duration<double> took = std::chrono::steady_clock::now() - began;
  seconds_each_ = recent_mean(seconds_each_, took.count() / static_cast<double>(count));
}

}  // namespace mega::search
