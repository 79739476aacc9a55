#pragma once

#include <functional>
#include <optional>

#include "ga/islands.hpp"
#include "ga/search_state.hpp"
#include "mega/solution.hpp"
#include "problem/stopper.hpp"

namespace mega::ga {

/// How a run outlives its process. Both functions are optional.
struct Persistence {
  /// Has the islands adopt a saved population.
  std::function<SearchState(Islands&)> restore{};
  /// Called between generations: after the first, at intervals, and when the run ends.
  std::function<void(const SearchState&, Islands&)> save{};
  double interval_seconds = 60;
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
  void replace(std::uint32_t generation);
  [[nodiscard]] std::optional<StopReason> finished() const;
  void save_if_due();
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
};

}  // namespace mega::ga
