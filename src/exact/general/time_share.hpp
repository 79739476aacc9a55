#pragma once

#include <atomic>
#include <functional>
#include <utility>

#include "exact/general/incumbent.hpp"

namespace mega::exact::general {

/// Shares the time between a proof and the memetic search, which are of no use to each other.
/// Unless the proof is to have all of it, the search gets an early turn, and all the rest once the
/// proof has used its part of a time limit and is still far from its end.
class TimeShare {
 public:
  /// search_until(seconds) is that early turn. It is left out if other threads search anyway.
  TimeShare(const Stopper& stopper, const Incumbent& incumbent, bool proof_has_all,
            std::function<void(double)> search_until)
      : stopper_(stopper),
        incumbent_(incumbent),
        proof_has_all_(proof_has_all),
        search_until_(std::move(search_until)) {}

  /// For the long loops to call now and then, on any thread.
  void give_early_turn() {
    if (!incumbent_.is_callers_thread() || !search_until_ || stopper_.seconds() < kEarlyTurnFrom)
      return;
    const auto search_until = std::exchange(search_until_, nullptr);
    if (is_proof_far() && !is_past_share(kEarlyTurnUntil)) search_until(kEarlyTurnUntil);
  }
  /// Once true, it stays true until end_proof().
  [[nodiscard]] bool must_end_proof() {
    if (proving_ && !ended_ && is_proof_far()) {
      const double patience = incumbent_.gap() < kNearGap ? kPatience : 1;
      if (is_past_share(stopper_.seconds() / patience)) ended_ = true;
    }
    return ended_;
  }
  void begin_proof() { proving_ = true; }
  void end_proof() { proving_ = ended_ = false; }

  /// Whether a better bound is worth about so many seconds.
  [[nodiscard]] bool can_spare(double seconds) const {
    return !is_past_share(stopper_.seconds() + seconds);
  }
  [[nodiscard]] bool has_time_limit() const { return stopper_.time_limit().has_value(); }
  [[nodiscard]] double seconds() const { return stopper_.seconds(); }

 private:
  static constexpr double kEarlyTurnFrom = 0.3;
  static constexpr double kEarlyTurnUntil = 0.95;
  static constexpr double kProofsShare = 0.15;
  /// With a smaller gap the search has little left to gain.
  static constexpr double kFarGap = 0.01;
  /// Below this gap the proof has a chance, and gets so many times its share.
  static constexpr double kNearGap = 0.03;
  static constexpr double kPatience = 3;

  [[nodiscard]] bool is_proof_far() const { return !proof_has_all_ && incumbent_.gap() > kFarGap; }
  [[nodiscard]] bool is_past_share(double seconds) const {
    const std::optional<double> limit = stopper_.time_limit();
    return limit && seconds > kProofsShare * *limit;
  }

  const Stopper& stopper_;
  const Incumbent& incumbent_;
  bool proof_has_all_;
  std::function<void(double)> search_until_;
  std::atomic<bool> proving_ = false;
  std::atomic<bool> ended_ = false;
};

}  // namespace mega::exact::general
