#include "ga/evolution.hpp"

#include <algorithm>

namespace mega::ga {

Evolution::Evolution(Islands& islands, const Options& options, Cost lower_bound,
                     const Stopper& stopper, const Hooks& hooks, const Persistence& persistence)
    : islands_(islands),
      options_(options),
      lower_bound_(lower_bound),
      stopper_(stopper),
      hooks_(hooks),
      persistence_(persistence) {}

Solution Evolution::run() {
  if (persistence_.restore) {
    state_ = restored_ = persistence_.restore(islands_);
    islands_.replace();
  } else {
    const std::optional<StopReason> cut = islands_.breed(0, stopper_);
    replace(0);
    if (cut) return conclude(*cut);  // Part of a population: nothing to save, nothing to replay.
  }

  std::optional<StopReason> reason;
  while (!(reason = finished())) {
    save_if_due();
    const std::uint32_t generation = state_.generation + 1;
    reason = islands_.breed(generation, stopper_);
    if (reason) break;
    replace(generation);
  }

  Solution solution = conclude(*reason);
  protect_answer(Solution(solution), [&] {
    if (persistence_.save) persistence_.save(state_, islands_);
    solution.population_digest = islands_.digest();
  });
  solution.seconds = restored_.seconds + stopper_.seconds();
  return solution;
}

void Evolution::replace(std::uint32_t generation) {
  Statistics statistics = islands_.replace();
  state_.evaluations += statistics.evaluations;
  if (options_.ga.islands > 1 && generation > 0 &&
      generation % options_.ga.migration_interval == 0) {
    islands_.migrate();
    statistics = islands_.replace();
  }

  state_.generation = generation;
  state_.seconds = restored_.seconds + stopper_.seconds();
  state_.evaluate_seconds = restored_.evaluate_seconds + islands_.breeding_seconds();
  if (statistics.best < state_.best) {
    state_.best = statistics.best;
    state_.best_generation = generation;
    state_.best_seconds = state_.seconds;
  }
  if (!hooks_.on_progress) return;
  hooks_.on_progress({generation, state_.seconds, statistics.best,
                      statistics.sum.value() / statistics.size, statistics.distinct, lower_bound_});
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
