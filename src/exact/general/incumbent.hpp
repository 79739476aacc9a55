#pragma once

#include <functional>
#include <mutex>
#include <optional>
#include <thread>
#include <utility>

#include "exact/general/relaxations/dominance.hpp"
#include "model/stopper.hpp"

namespace mega::dated_exact {

/// The best schedule that any thread has found, the best bound, and why the run stops.
class Incumbent {
 public:
  struct Best {
    Sequences sequences;
    Cost cost = kCostLimit;
    double seconds = 0;  ///< When it was found.
  };

  /// `on_progress` is only called on the thread that makes this.
  Incumbent(const Instance& instance, const Stopper& stopper,
            std::function<void(const Progress&)> on_progress)
      : cost_unit_(instance.cost_unit), stopper_(stopper), on_progress_(std::move(on_progress)) {}

  void offer(const Sequences& sequences, Cost cost);
  void raise_bound(Cost bound);

  [[nodiscard]] Best best() const;
  [[nodiscard]] Cost cost() const;

  /// The first of the caller's rules that was met. Also reports any progress.
  std::optional<StopReason> stop_reason();

 private:
  Cost cost_unit_;
  const Stopper& stopper_;
  std::function<void(const Progress&)> on_progress_;
  std::thread::id caller_ = std::this_thread::get_id();

  mutable std::mutex mutex_;
  Best best_;
  Cost bound_ = 0;
  bool unreported_ = false;
  std::optional<StopReason> reason_;
};

}  // namespace mega::dated_exact
