#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <utility>

#include "exact/common_due_date/job_types.hpp"
#include "model/bound_check.hpp"
#include "model/stopper.hpp"

namespace mega::exact::common {

/// The best schedule and the best bound so far, in the units of JobTypes.
class Incumbent {
 public:
  Incumbent(const JobTypes& job_types, const Stopper& stopper,
            std::function<void(const Progress&)> on_progress)
      : job_types_(job_types), stopper_(stopper), on_progress_(std::move(on_progress)) {}

  [[nodiscard]] Cost cost() const { return cost_; }
  [[nodiscard]] Cost bound() const { return bound_; }

  void offer(Partition partition) {
    ++offers_;
    const Cost cost = job_types_.cost(partition);
    if (cost >= cost_) return;
    require_sound(bound_, cost);
    cost_ = cost;
    partition_ = std::move(partition);
    found_at_ = stopper_.seconds();
    report();
  }

  /// For a bound on all schedules. Throws ValidationError if a known one costs less.
  void raise_bound(Cost bound) {
    require_sound(bound, cost_);
    if (bound <= bound_) return;
    bound_ = bound;
    report();
  }
  /// For a method that has dropped the schedules that cost cost() or more, and bounds the rest.
  void raise_bound_for_cheaper(Cost bound) { raise_bound(std::min(bound, cost_)); }

  [[nodiscard]] std::optional<StopReason> stop_reason() const {
    if (bound_ == cost_) return StopReason::kProven;
    const Cost unit = job_types_.cost_unit();
    if (const auto reason = stopper_.good_enough(cost_ * unit, bound_ * unit)) return reason;
    return stopper_.cut_short();
  }

  [[nodiscard]] Solution solution() const {
    Solution solution;
    solution.schedule = job_types_.schedule(partition_);
    solution.lower_bound = bound_ * job_types_.cost_unit();
    solution.stop_reason = stop_reason().value_or(StopReason::kProven);
    solution.platform = {Backend::kCpu, "scalar", 1, {}};
    solution.evaluations = offers_;
    solution.seconds = stopper_.seconds();
    solution.best_seconds = found_at_;
    return solution;
  }

 private:
  void report() const {
    if (!on_progress_ || cost_ == kCostLimit) return;
    const Cost unit = job_types_.cost_unit();
    on_progress_(
        {0, stopper_.seconds(), cost_ * unit, static_cast<double>(cost_ * unit), 1, bound_ * unit});
  }

  const JobTypes& job_types_;
  const Stopper& stopper_;
  std::function<void(const Progress&)> on_progress_;
  Partition partition_;
  Cost cost_ = kCostLimit;
  Cost bound_ = 0;
  double found_at_ = 0;
  std::uint64_t offers_ = 0;
};

}  // namespace mega::exact::common
