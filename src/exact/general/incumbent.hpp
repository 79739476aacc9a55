#pragma once

#include <functional>
#include <mutex>
#include <optional>
#include <thread>
#include <utility>

#include "model/sequences.hpp"
#include "model/stopper.hpp"

namespace mega::exact::general {

/// The best schedule that any thread has found, the best bound, and why the run stops. Costs are
/// the problem's own, and a schedule's is its score.
class Incumbent {
 public:
  struct Best {
    Sequences sequences;
    Cost cost = kCostLimit;
    double seconds = 0;  ///< When it was found.
  };

  /// `on_progress` is only called on the thread that makes this.
  Incumbent(const Stopper& stopper, std::function<void(const Progress&)> on_progress)
      : stopper_(stopper), on_progress_(std::move(on_progress)) {}

  void offer(const Sequences& sequences, Cost cost);
  void raise_bound(Cost bound);

  [[nodiscard]] Best best() const;
  [[nodiscard]] Cost cost() const;
  [[nodiscard]] double gap() const;

  /// The first of the caller's rules that was met.
  std::optional<StopReason> stop_reason();

  /// Reports what is new, if this is the caller's thread.
  void report_progress();

 private:
  const Stopper& stopper_;
  std::function<void(const Progress&)> on_progress_;
  std::thread::id caller_ = std::this_thread::get_id();

  mutable std::mutex mutex_;
  Best best_;
  Cost bound_ = 0;
  bool unreported_ = false;
  std::optional<StopReason> reason_;
};

}  // namespace mega::exact::general
