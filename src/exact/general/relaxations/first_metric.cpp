#include "exact/general/relaxations/first_metric.hpp"

#include <algorithm>
#include <cmath>

namespace mega::dated_exact {

/// A job that is about as cheap over a long time floods the path if its multiplier is a little too
/// high, so alone it must move slowly. Jobs near the same time share the price of that time, so
/// they move together, each by its length.
std::vector<double> first_metric(const Instance& instance, const CapacityRelaxation& capacity,
                                 Cost upper) {
  const std::size_t n = instance.size();
  const double cheap = 0.02 * static_cast<double>(upper - capacity.bound()) + 1;
  const Dominance dominance(instance);
  std::vector<double> middles = capacity.mean_ends();
  std::vector<double> metric(n * n);
  for (JobIndex j = 0; j < n; ++j) {
    const Job& job = instance.jobs[j];
    const Time stride = std::max((job.p + 3) / 4, instance.horizon() / 4096);
    double count = 0;
    double sum = 0;
    for (Time end = dominance.earliest_end(j); end <= dominance.latest_end(j); end += stride) {
      const double priced = capacity.prices().cost_at(job, end);
      if (priced > capacity.least_costs()[j] + cheap || !dominance.may_end(j, end)) continue;
      ++count;
      sum += static_cast<double>(end);
    }
    if (count > 0) middles[j] = sum / count;
    const double fits = 1 + count * static_cast<double>(stride) / static_cast<double>(job.p);
    metric[j * n + j] = static_cast<double>(job.p) / (fits * fits);
  }
  const double reach = 0.4 * static_cast<double>(instance.horizon());
  const double together = 0.1 * static_cast<double>(n) / static_cast<double>(instance.work);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) {
      metric[i * n + j] += together * static_cast<double>(instance.jobs[i].p * instance.jobs[j].p) *
                           std::max(1 - std::abs(middles[i] - middles[j]) / reach, 0.0);
    }
  }
  return metric;
}

}  // namespace mega::dated_exact
