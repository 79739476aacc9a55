#include "exact/common_due_date/heuristics.hpp"

#include <algorithm>
#include <cmath>

namespace mega::exact::common {
namespace {

bool is_fractional(const Item& item) {
  constexpr double kTolerance = 1e-3;
  const double early = item.fraction * static_cast<double>(item.count);
  return early > kTolerance && early < static_cast<double>(item.count) - kTolerance;
}

}  // namespace

std::vector<Count> round_fractions(const Subproblem& subproblem) {
  std::vector<Count> early;
  early.reserve(subproblem.items.size());
  double rounding_error = 0;
  for (const Item& item : subproblem.items) {
    const auto p = static_cast<double>(item.p);
    const double wanted = item.fraction * static_cast<double>(item.count);
    const double count = std::round(wanted + (is_fractional(item) ? rounding_error / p : 0));
    early.push_back(
        std::clamp<Count>(static_cast<Count>(std::clamp(count, 0.0, 0x1p62)), 0, item.count));
    rounding_error += (wanted - static_cast<double>(early.back())) * p;
  }
  return early;
}

void improve(const JobTypes& job_types, const Subproblem& subproblem, Partition& partition,
             const Stopper& stopper) {
  constexpr std::size_t kNeighbours = 3;
  constexpr std::size_t kWork = 1'000'000;  // A trial costs one unit for each job type.
  std::vector<TypeIndex> fractional;
  for (const Item& item : subproblem.items) {
    if (is_fractional(item)) fractional.push_back(item.type);
  }

  Cost cost = job_types.cost(partition);
  std::size_t trials = kWork / job_types.types().size();
  // With `from` equal to `to`, only that type changes.
  const auto gains = [&](TypeIndex to, TypeIndex from, Count step) {
    const auto apply = [&](Count by) {
      partition.early[to] += by;
      if (from != to) partition.early[from] -= by;
    };
    const auto valid = [&](TypeIndex type) {
      return partition.early[type] >= 0 && partition.early[type] <= job_types.types()[type].count;
    };
    if (trials == 0) return false;
    --trials;
    apply(step);
    const Cost trial = valid(to) && valid(from) ? job_types.cost(partition) : cost;
    if (trial >= cost) apply(-step);
    return trial < std::exchange(cost, std::min(cost, trial));
  };

  for (bool gained = true; gained && !stopper.cut_short();) {
    gained = false;
    for (std::size_t i = 0; i < fractional.size(); ++i) {
      for (std::size_t j = i; j <= i + kNeighbours && j < fractional.size(); ++j) {
        gained |= gains(fractional[i], fractional[j], 1) || gains(fractional[i], fractional[j], -1);
      }
    }
  }
}

}  // namespace mega::exact::common
