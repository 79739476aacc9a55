#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "exact/general/relaxations/time_prices.hpp"
#include "system/limits.hpp"

namespace mega::exact::general {

/// The Lagrangian relaxation of "no more jobs at once than machines". Machine time has a price,
/// and each job on its own picks the time where its cost plus the price is least. For any prices,
///
///   the cost of any schedule  >=  the sum of those least costs - the price of all machine time.
///
/// The price is constant within each of up to 32,768 periods, but jobs keep their exact
/// times. So neither the work nor the bound depends on the unit of time.
///
/// The prices are found as in Sinkhorn's method for optimal transport. Each job spreads itself over
/// its nearly cheapest ends, the more widely the higher the temperature, and a period's price rises
/// by the logarithm of its overload. The temperature falls level by level, and the periods shrink.
class CapacityRelaxation {
 public:
  /// More `effort` takes more steps at each temperature, and goes on to lower ones.
  CapacityRelaxation(const ReducedProblem& problem, unsigned effort);

  /// Takes the steps at one temperature. Returns whether a lower one is worth trying.
  bool cool(const Limits& limits);

  [[nodiscard]] Cost bound() const;
  /// The bound before it is rounded up. If a job takes a dearer time, it rises by the difference.
  [[nodiscard]] double value() const { return value_; }
  [[nodiscard]] const TimePrices& prices() const { return best_prices_; }
  /// Each job's least cost plus price: multipliers for "each job runs once" that are as good.
  [[nodiscard]] const std::vector<double>& least_costs() const { return least_costs_; }
  /// The same in the costs of the problem before it was reduced.
  [[nodiscard]] std::vector<double> multipliers() const;
  /// The middle of each job's spread.
  [[nodiscard]] const std::vector<double>& mean_ends() const { return mean_ends_; }
  /// Roughly the nanoseconds spent so far.
  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  struct Knot {
    double step;
    int sign;  ///< Of its last step.
  };

  /// Keeps the prices if their bound is the best. Returns each period's mean number of jobs.
  std::vector<double> book(const TimePrices& prices, const Limits& limits);
  void step(const Limits& limits);
  void shift_stretches(std::span<const double> excess, unsigned bits, std::span<double> changes);
  void halve_periods();

  const ReducedProblem* problem_;
  unsigned effort_;
  unsigned finest_bits_;
  double temperature_ = 0;  ///< For each unit of a job's length.
  unsigned bits_;
  std::vector<double> rates_;
  std::map<unsigned, std::vector<Knot>> knots_;  ///< By the bits of the time between two.
  std::vector<Time> ends_;                       ///< The cheapest at the last prices.
  std::vector<double> mean_ends_;
  std::int64_t work_ = 0;

  TimePrices best_prices_;
  std::vector<double> least_costs_;
  double value_ = 0;
  Cost alone_ = 0;  ///< The bound with no prices, exactly.
};

}  // namespace mega::exact::general
