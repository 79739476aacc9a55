#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <functional>
#include <utility>

#include "exact/general/incumbent.hpp"

namespace mega::exact::general {

/// Shares the time between a plant's bound and proof, and the memetic search. Unless the proof is
/// to have all of it, the search gets an early turn, and all the rest once the others have used
/// their part of a time limit and are still far from their end.
class TimeShare {
 public:
  struct Search {
    std::function<void(double)> run_until;  ///< The early turn, up to these seconds.
    std::function<void()> use_spare_threads;
  };

  TimeShare(const Stopper& stopper, const Incumbent& incumbent, bool proof_has_all, Search search)
      : stopper_(stopper),
        incumbent_(incumbent),
        proof_has_all_(proof_has_all),
        search_(std::move(search)) {}

  /// For the caller's thread to call now and then, between tasks.
  void give_early_turn() {
    if (!search_.run_until || stopper_.seconds() < kEarlyTurnFrom) return;
    const auto run_until = std::exchange(search_.run_until, nullptr);
    if (proof_has_all_ || share() < kEarlyTurnUntil) return;
    const double began = stopper_.seconds();
    run_until(kEarlyTurnUntil);
    early_turn_ = stopper_.seconds() - began;
  }
  /// The run's seconds without that turn.
  [[nodiscard]] double seconds() const { return stopper_.seconds() - early_turn_; }
  /// How many more a better bound is worth.
  [[nodiscard]] double spare_seconds() const {
    return (proof_has_all_ ? kPatience : 1) * share() - seconds();
  }

  void begin_proof() {
    proving_ = true;
    search_.use_spare_threads();
  }
  /// For any thread. Once true, it stays true.
  [[nodiscard]] bool must_end_proof() {
    if (proof_has_all_ || ended_) return ended_;
    const double gap = incumbent_.gap();
    if (gap <= 0 || (proving_ && seconds() > patience(gap))) ended_ = true;
    return ended_;
  }

 private:
  static constexpr double kEarlyTurnFrom = 0.3;
  static constexpr double kEarlyTurnUntil = 0.95;
  static constexpr double kShareOfLimit = 0.15;
  /// The search gains less and less from each second.
  static constexpr double kLongLimit = 10;
  static constexpr double kMoreOfLongLimit = 0.1;
  /// With a smaller gap the search has little left to gain.
  static constexpr double kFarGap = 0.01;
  /// Below this gap the proof has a chance, and gets so many times its share.
  static constexpr double kNearGap = 0.03;
  static constexpr double kPatience = 3;
  static constexpr double kSecondsWithoutLimit = 30;

  [[nodiscard]] double share() const {
    const double limit = stopper_.time_limit().value_or(HUGE_VAL);
    return kShareOfLimit * limit + kMoreOfLongLimit * std::max(limit - kLongLimit, 0.0);
  }
  [[nodiscard]] double patience(double gap) const {
    if (gap <= kFarGap) return HUGE_VAL;
    if (gap < kNearGap) return kPatience * share();
    return stopper_.time_limit() ? share() : kSecondsWithoutLimit;
  }

  const Stopper& stopper_;
  const Incumbent& incumbent_;
  bool proof_has_all_;
  Search search_;
  std::atomic<double> early_turn_ = 0;  ///< The seconds that it took.
  std::atomic<bool> proving_ = false;
  std::atomic<bool> ended_ = false;
};

}  // namespace mega::exact::general
