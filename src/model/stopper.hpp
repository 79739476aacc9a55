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
  /// No score from `least_with_miss` on is good enough.
  explicit Stopper(const StopRules& rules = {}, std::stop_token token = {},
                   Cost least_with_miss = kCostLimit)
      : rules_(rules), token_(std::move(token)), least_with_miss_(least_with_miss) {}

  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
  }

  [[nodiscard]] Cost least_with_miss() const { return least_with_miss_; }
  [[nodiscard]] std::optional<double> time_limit() const { return rules_.seconds; }

  /// A signal or the time limit: the work in progress should be dropped. Once true, it stays true.
  [[nodiscard]] std::optional<StopReason> cut_short() const {
    if (token_.stop_requested()) return StopReason::kInterrupted;
    if (rules_.seconds && seconds() >= *rules_.seconds) return StopReason::kSeconds;
    return std::nullopt;
  }

  [[nodiscard]] std::optional<StopReason> good_enough(Cost cost, Cost bound) const {
    if (cost >= least_with_miss_) return std::nullopt;
    if (rules_.cost && cost <= *rules_.cost) return StopReason::kCost;
    if (rules_.gap && relative_gap(cost, bound) <= *rules_.gap) return StopReason::kGap;
    return std::nullopt;
  }

 private:
  StopRules rules_;
  std::stop_token token_;
  Cost least_with_miss_;
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
};

}  // namespace mega
