#include "exact/general/incumbent.hpp"

#include <cmath>

namespace mega::exact::general {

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

double Incumbent::gap() const {
  const std::scoped_lock lock(mutex_);
  return relative_gap(best_.cost, bound_);
}

std::optional<StopReason> Incumbent::stop_reason() {
  const std::scoped_lock lock(mutex_);
  if (best_.cost == kCostLimit) return std::nullopt;
  if (!reason_) reason_ = stopper_.good_enough(best_.cost, bound_);
  if (!reason_) reason_ = stopper_.cut_short();
  return reason_;
}

void Incumbent::report_progress() {
  if (!on_progress_ || std::this_thread::get_id() != caller_) return;
  std::unique_lock lock(mutex_);
  if (best_.cost == kCostLimit || !std::exchange(unreported_, false)) return;
  const double mean =
      best_.cost < stopper_.least_with_miss() ? static_cast<double>(best_.cost) : HUGE_VAL;
  const Progress now{0, stopper_.seconds(), best_.cost, mean, 1, bound_};
  lock.unlock();
  on_progress_(now);
}

}  // namespace mega::exact::general
