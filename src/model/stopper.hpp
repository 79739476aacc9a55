#pragma once

#include <chrono>
#include <optional>
#include <stop_token>
#include <utility>

#include "mega/options.hpp"
#include "mega/solution.hpp"

namespace mega {

/// A run's clock and the stopping rules that both solvers share.
class Stopper {
 public:
  explicit Stopper(const StopRules& rules = {}, std::stop_token token = {})
      : rules_(rules), token_(std::move(token)) {}

  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
  }

  [[nodiscard]] bool has_time_limit() const { return rules_.seconds.has_value(); }

  /// A signal or the time limit: the work in progress should be dropped. Once true, it stays true.
  [[nodiscard]] std::optional<StopReason> cut_short() const {
    if (token_.stop_requested()) return StopReason::kInterrupted;
    if (rules_.seconds && seconds() >= *rules_.seconds) return StopReason::kSeconds;
    return std::nullopt;
  }

  [[nodiscard]] std::optional<StopReason> good_enough(Cost cost, Cost bound) const {
    if (rules_.cost && cost <= *rules_.cost) return StopReason::kCost;
    if (rules_.gap && relative_gap(cost, bound) <= *rules_.gap) return StopReason::kGap;
    return std::nullopt;
  }

 private:
  StopRules rules_;
  std::stop_token token_;
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
};

}  // namespace mega
