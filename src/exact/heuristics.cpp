#include "exact/heuristics.hpp"

#include <algorithm>
#include <cmath>

namespace mega::exact {
namespace {

bool is_divided(const Item& item) {
  constexpr double kCrumb = 1e-3;
  const double early = item.share * static_cast<double>(item.count);
  return early > kCrumb && early < static_cast<double>(item.count) - kCrumb;
}

}  // namespace

std::vector<Count> round_shares(const Subproblem& subproblem) {
  std::vector<Count> early;
  early.reserve(subproblem.items.size());
  double owed = 0;
  for (const Item& item : subproblem.items) {
    const auto p = static_cast<double>(item.p);
    const double wanted = item.share * static_cast<double>(item.count);
    const double count = std::round(wanted + (is_divided(item) ? owed / p : 0));
    early.push_back(
        std::clamp<Count>(static_cast<Count>(std::clamp(count, 0.0, 0x1p62)), 0, item.count));
    owed += (wanted - static_cast<double>(early.back())) * p;
  }
  return early;
}

void improve(const Catalogue& catalogue, const Subproblem& subproblem, Sides& sides,
             const Stopper& stopper) {
  constexpr std::size_t kNeighbours = 3;
  constexpr std::size_t kWork = 1'000'000;  // In job types priced.
  std::vector<TypeIndex> divided;
  for (const Item& item : subproblem.items) {
    if (is_divided(item)) divided.push_back(item.type);
  }

  Cost cost = catalogue.cost(sides);
  std::size_t trials = kWork / catalogue.types().size();
  // With `from` equal to `to`, only that type changes.
  const auto gains = [&](TypeIndex to, TypeIndex from, Count step) {
    const auto apply = [&](Count by) {
      sides.early[to] += by;
      if (from != to) sides.early[from] -= by;
    };
    const auto valid = [&](TypeIndex type) {
      return sides.early[type] >= 0 && sides.early[type] <= catalogue.types()[type].count;
    };
    if (trials == 0) return false;
    --trials;
    apply(step);
    const Cost trial = valid(to) && valid(from) ? catalogue.cost(sides) : cost;
    if (trial >= cost) apply(-step);
    return trial < std::exchange(cost, std::min(cost, trial));
  };

  for (bool gained = true; gained && !stopper.cut_short();) {
    gained = false;
    for (std::size_t i = 0; i < divided.size(); ++i) {
      for (std::size_t j = i; j <= i + kNeighbours && j < divided.size(); ++j) {
        gained |= gains(divided[i], divided[j], 1) || gains(divided[i], divided[j], -1);
      }
    }
  }
}

}  // namespace mega::exact
