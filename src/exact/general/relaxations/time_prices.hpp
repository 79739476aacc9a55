#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "exact/general/relaxations/dominance.hpp"

namespace mega::exact::general {

/// A price for machine time, which is constant within each period of 2^bits units.
class TimePrices {
 public:
  /// An end for a job, and its own cost there plus the price of the time that it takes.
  struct Choice {
    double cost;
    Time end;
  };

  /// `rates` are for a unit of time, and at least 0.
  TimePrices(unsigned bits, std::vector<double> rates);

  [[nodiscard]] unsigned bits() const { return bits_; }

  /// Of one machine from time 0.
  [[nodiscard]] double until(Time time) const {
    const Time period = time >> bits_;
    return totals_[period] + rates_[period] * static_cast<double>(time - (period << bits_));
  }
  [[nodiscard]] double cost_at(const Job& job, Time end) const {
    return static_cast<double>(job.cost(end)) + until(end) - until(end - job.p);
  }

  /// Returns the job's cheapest end up to `last`. The cost is linear in the end, but for the job's
  /// dates and where it starts or ends at the border of a period. `choices` gets all such ends that
  /// cost at most `margin` more, and some others. A good `guess` saves time.
  Choice cheapest(const Job& job, Time last, Time guess, double margin,
                  std::vector<Choice>& choices) const;

 private:
  unsigned bits_;
  std::vector<double> rates_;
  std::vector<double> totals_;        ///< Up to each period.
  std::vector<double> lowest_rates_;  ///< In each block of periods.
};

}  // namespace mega::exact::general
