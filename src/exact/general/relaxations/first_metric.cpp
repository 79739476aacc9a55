#include "exact/general/relaxations/first_metric.hpp"

#include <algorithm>
#include <cmath>

namespace mega::exact::general {
namespace {

// A poor metric only slows the ascent. These were set by trial on the sets of docs/performance.md.

/// An end is about as cheap as a job's best if it costs at most this share of the gap more.
constexpr double kCheapShare = 0.02;
/// Ends are sampled so often in a job's length, and at most so often in all.
constexpr Time kSamplesPerLength = 4;
constexpr Time kMostSamples = 4096;
/// Jobs move together within this share of the horizon, and so strongly against moving alone.
constexpr double kReachShare = 0.4;
constexpr double kCoupling = 0.1;

}  // namespace

/// A job that is about as cheap over a long time floods the path if its multiplier is a little too
/// high, so alone it must move slowly. Jobs near the same time share the price of that time, so
/// they move together, each by its length.
std::vector<double> first_metric(const ReducedProblem& problem, const CapacityRelaxation& capacity,
                                 Cost upper) {
  const std::size_t n = problem.size();
  const double cheap = kCheapShare * static_cast<double>(upper - capacity.bound()) + 1;
  const Dominance dominance(problem);
  std::vector<double> middles = capacity.mean_ends();
  std::vector<double> metric(n * n);
  for (JobIndex j = 0; j < n; ++j) {
    const Job& job = problem.jobs[j];
    const Time stride = std::max((job.p + kSamplesPerLength - 1) / kSamplesPerLength,
                                 problem.horizon() / kMostSamples);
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
  const double reach = kReachShare * static_cast<double>(problem.horizon());
  const double together = kCoupling * static_cast<double>(n) / static_cast<double>(problem.work);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) {
      metric[i * n + j] += together * static_cast<double>(problem.jobs[i].p * problem.jobs[j].p) *
                           std::max(1 - std::abs(middles[i] - middles[j]) / reach, 0.0);
    }
  }
  return metric;
}

}  // namespace mega::exact::general
