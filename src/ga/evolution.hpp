#pragma once

#include <functional>
#include <optional>

#include "ga/islands.hpp"
#include "ga/search_state.hpp"
#include "mega/solution.hpp"
#include "model/stopper.hpp"

namespace mega::ga {

/// How a run outlives its process. The functions are optional.
struct Persistence {
  /// Inserts a saved population into the islands, and returns the state saved with it.
  std::function<SearchState(Islands&)> restore{};
  /// Called between generations: after the first, at intervals, and when the run ends.
  std::function<void(const SearchState&, Islands&)> save{};
  /// Called with the best schedule as soon as a stop is requested, perhaps on the thread that
  /// asked. A launcher may kill the process a second later, long before a large population has been
  /// written or digested. It must not throw.
  std::function<void(const Solution&)> save_answer{};
  double interval_seconds = 60;
  /// Whether Hooks::on_progress may hear of a generation after later ones have run. If not, a stop
  /// that it requests ends the run at that very generation.
  bool progress_may_lag = false;
};

/// MEGA's loop. `options` must have its defaults filled in.
class Evolution {
 public:
  Evolution(Islands& islands, const Options& options, Cost lower_bound, const Stopper& stopper,
            const Hooks& hooks, const Persistence& persistence);

  /// The schedule is the best member as it stands.
  Solution run();

 private:
  static constexpr double kWorkPerSave = 20;  ///< However large, checkpoints take 5% at most.
  /// One generation, or on a device as many as cannot pass a stopping rule or a migration.
  std::optional<StopReason> advance();
  [[nodiscard]] std::uint32_t generations_to_queue() const;
  /// After a generation's replacement: migrates if it is time to, and reports.
  void finish_generation(std::uint32_t generation, Statistics statistics, double seconds);
  [[nodiscard]] std::optional<StopReason> finished() const;
  void save_if_due();
  /// Does `work`, which cannot be cut short; a stop before or during it saves `answer` at once.
  void protect_answer(const Solution& answer, const std::function<void()>& work) const;
  [[nodiscard]] Solution conclude(StopReason reason);

  Islands& islands_;
  const Options& options_;
  Cost lower_bound_;
  const Stopper& stopper_;
  const Hooks& hooks_;
  const Persistence& persistence_;
  SearchState state_;
  SearchState restored_;  ///< Its times are added to this process's.
  double next_save_ = 0;
  Cost stop_cost_;  ///< The highest cost that meets stop.cost or stop.gap; −1 if none does.
};

}  // namespace mega::ga
