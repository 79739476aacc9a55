#include "ga/evolution.hpp"

#include <algorithm>
#include <cmath>

namespace mega::ga {
namespace {

Cost highest_sufficient_cost(const Stopper& stopper, Cost bound) {
  Cost sufficient = bound - 1;
  for (Cost too_high = kCostLimit; too_high - sufficient > 1;) {
    const Cost middle = sufficient + (too_high - sufficient) / 2;
    (stopper.good_enough(middle, bound) ? sufficient : too_high) = middle;
  }
  return sufficient < bound ? -1 : sufficient;
}

}  // namespace

Evolution::Evolution(Islands& islands, const Options& options, Cost lower_bound,
                     const Stopper& stopper, const Hooks& hooks, const Persistence& persistence)
    : islands_(islands),
      options_(options),
      lower_bound_(lower_bound),
      stopper_(stopper),
      hooks_(hooks),
      persistence_(persistence),
      stop_cost_(highest_sufficient_cost(stopper, lower_bound)) {}

Solution Evolution::run() {
  if (persistence_.restore) {
    state_ = restored_ = persistence_.restore(islands_);
    islands_.replace();
  } else {
    const std::optional<StopReason> cut = islands_.breed(0, stopper_);
    const Statistics statistics = islands_.replace();
    finish_generation(0, statistics, stopper_.seconds());
    if (cut) return conclude(*cut);  // Part of a population: nothing to save, nothing to replay.
  }

  std::optional<StopReason> reason;
  while (!(reason = finished())) {
    save_if_due();
    reason = advance();
    if (reason) break;
  }

  Solution solution = conclude(*reason);
  protect_answer(Solution(solution), [&] {
    if (persistence_.save) persistence_.save(state_, islands_);
    solution.population_digest = islands_.digest();
  });
  solution.seconds = restored_.seconds + stopper_.seconds();
  return solution;
}

std::optional<StopReason> Evolution::advance() {
  const std::uint32_t next = state_.generation + 1;
  const std::uint32_t count = generations_to_queue();
  if (count == 0) {
    if (const auto reason = islands_.breed(next, stopper_)) return reason;
    const Statistics statistics = islands_.replace();
    finish_generation(next, statistics, stopper_.seconds());
    return std::nullopt;
  }

  if (const auto reason = islands_.agree_to_stop(stopper_.cut_short())) return reason;
  const double began = stopper_.seconds();
  const std::vector<Statistics> ran =
      islands_.advance({next, count}, options_.ga.islands == 1 ? stop_cost_ : -1);
  const double each = (stopper_.seconds() - began) / static_cast<double>(ran.size());
  for (std::uint32_t i = 0; i < ran.size(); ++i)
    finish_generation(next + i, ran[i], began + (i + 1) * each);
  return std::nullopt;
}

std::uint32_t Evolution::generations_to_queue() const {
  const GaOptions& ga = options_.ga;
  std::uint32_t count =
      std::min(islands_.most_queued(), ga.generations.value_or(0) - state_.generation);
  // A gain only postpones the stall, so the run lasts at least until it would stall now.
  if (const auto& stall = options_.stop.stall_generations) {
    count = std::min(count, *stall - (state_.generation - state_.best_generation));
  }
  if (ga.islands > 1) {
    count = std::min(count, ga.migration_interval - state_.generation % ga.migration_interval);
  }
  // One island halts itself at a sufficient cost, but cannot halt the others.
  const bool may_end_any_time =
      (ga.islands > 1 && stop_cost_ >= 0) ||
      (hooks_.on_progress && hooks_.stop.stop_possible() && !persistence_.progress_may_lag);
  return may_end_any_time ? std::min(count, 1U) : count;
}

void Evolution::finish_generation(std::uint32_t generation, Statistics statistics, double seconds) {
  state_.evaluations += statistics.evaluations;
  if (options_.ga.islands > 1 && generation > 0 &&
      generation % options_.ga.migration_interval == 0) {
    islands_.migrate();
    statistics = islands_.replace();
  }

  state_.generation = generation;
  state_.seconds = restored_.seconds + seconds;
  state_.evaluate_seconds = restored_.evaluate_seconds + islands_.breeding_seconds();
  if (statistics.best < state_.best) {
    state_.best = statistics.best;
    state_.best_generation = generation;
    state_.best_seconds = state_.seconds;
  }
  if (!hooks_.on_progress) return;
  const double sum = statistics.sum.value();
  const Cost with_miss = stopper_.least_with_miss();
  const bool any_misses = with_miss < kCostLimit && sum >= static_cast<double>(with_miss);
  hooks_.on_progress({generation, state_.seconds, statistics.best,
                      any_misses ? HUGE_VAL : sum / statistics.size, statistics.distinct,
                      lower_bound_});
}

std::optional<StopReason> Evolution::finished() const {
  if (const auto reason = stopper_.good_enough(state_.best, lower_bound_)) return reason;
  if (state_.generation >= options_.ga.generations) return StopReason::kGenerations;
  const std::optional<std::uint32_t>& stall = options_.stop.stall_generations;
  if (stall && state_.generation - state_.best_generation >= *stall) return StopReason::kStall;
  return std::nullopt;
}

void Evolution::save_if_due() {
  if (!persistence_.save) return;
  const double began = stopper_.seconds();
  if (!islands_.agree(began >= next_save_)) return;
  protect_answer(conclude(StopReason::kInterrupted), [&] { persistence_.save(state_, islands_); });
  const double ended = stopper_.seconds();
  next_save_ = ended + std::max(persistence_.interval_seconds, kWorkPerSave * (ended - began));
}

void Evolution::protect_answer(const Solution& answer, const std::function<void()>& work) const {
  const std::stop_callback on_stop(hooks_.stop, [&] {
    if (persistence_.save_answer) persistence_.save_answer(answer);
  });
  work();
}

Solution Evolution::conclude(StopReason reason) {
  Solution solution;
  solution.schedule = islands_.best();
  solution.lower_bound = lower_bound_;
  solution.stop_reason = reason;
  solution.generations = state_.generation;
  solution.best_generation = state_.best_generation;
  solution.evaluations = state_.evaluations;
  solution.seconds = restored_.seconds + stopper_.seconds();
  solution.evaluate_seconds = restored_.evaluate_seconds + islands_.breeding_seconds();
  solution.best_seconds = state_.best_seconds;
  return solution;
}

}  // namespace mega::ga
