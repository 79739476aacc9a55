#include "exact/general/incumbent.hpp"

namespace mega::dated_exact {

void Incumbent::offer(const Sequences& sequences, Cost cost) {
  const std::scoped_lock lock(mutex_);
  if (cost >= best_.cost) return;
  best_ = {sequences, cost, stopper_.seconds()};
  unreported_ = true;
}

void Incumbent::raise_bound(Cost bound) {
  const std::scoped_lock lock(mutex_);
  if (bound <= bound_) return;
  bound_ = bound;
  unreported_ = true;
}

Incumbent::Best Incumbent::best() const {
  const std::scoped_lock lock(mutex_);
  return best_;
}

Cost Incumbent::cost() const {
  const std::scoped_lock lock(mutex_);
  return best_.cost;
}

std::optional<StopReason> Incumbent::stop_reason() {
  std::unique_lock lock(mutex_);
  if (best_.cost == kCostLimit) return std::nullopt;
  const Cost cost = best_.cost * cost_unit_;
  const Cost bound = bound_ * cost_unit_;
  if (!reason_) reason_ = stopper_.good_enough(cost, bound);
  if (!reason_) reason_ = stopper_.cut_short();
  const std::optional<StopReason> reason = reason_;
  const bool reports = std::this_thread::get_id() == caller_ && std::exchange(unreported_, false);
  lock.unlock();
  if (reports && on_progress_)
    on_progress_({0, stopper_.seconds(), cost, static_cast<double>(cost), 1, bound});
  return reason;
}

}  // namespace mega::dated_exact
