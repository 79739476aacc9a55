#include "exact/general/plants/completions.hpp"

#include <cmath>

#include "exact/general/plants/family_graph.hpp"

namespace mega::exact::general {
namespace {

/// A job that may run off the machines must not gain by it.
std::vector<double> capped(const Plant& plant, std::vector<double> multipliers) {
  for (JobIndex j = 0; j < plant.size(); ++j)
    multipliers[j] = std::min(multipliers[j], static_cast<double>(plant.off_machine[j]));
  return multipliers;
}

/// More than a job can save as a detour between two others, usually. Any number would be valid.
Cost outside_windows(const Plant& plant, const Multipliers& multipliers, Cost upper) {
  Cost dearest = 0;
  for (const MachineKind& kind : plant.kinds) {
    for (const Setup& setup : kind.setups)
      dearest = std::max(dearest, setup.cost < upper ? setup.cost : 0);
  }
  Cost sum = 0;
  for (JobIndex j = 0; j < plant.size(); ++j)
    sum += std::abs(multipliers[j]) / multipliers.unit() + 1;
  return std::min(3 * sum / static_cast<Cost>(plant.size()) + dearest, upper);
}

/// The ends at which each operation's cost less its multiplier may be below `outside`.
std::vector<Interval> windows_of(const MachineKind& kind, const Multipliers& multipliers,
                                 Cost outside, Cost upper) {
  std::vector<Interval> windows;
  windows.reserve(kind.operations.size());
  for (const Operation& one : kind.operations)
    windows.push_back(one.ends_cheaper_than(
        std::min(multipliers[one.job] / multipliers.unit() + 1 + outside, upper)));
  return windows;
}

}  // namespace

FixedPoint fixed_point(const Plant& plant, Cost upper) {
  double capacity = 1;
  for (const MachineKind& kind : plant.kinds)
    capacity += static_cast<double>(kind.horizon() + 1) * static_cast<double>(kind.machines.size());
  capacity += static_cast<double>(plant.size());
  // The shorter a job is, the more often a path can earn its multiplier.
  std::vector<double> shortest(plant.size(), capacity / static_cast<double>(plant.size()));
  plant.for_each_operation([&](const Operation& one) {
    shortest[one.job] = std::min(shortest[one.job], static_cast<double>(one.p));
  });
  FixedPoint fixed{Length{1} << 31, shortest};
  for (double& most : fixed.most) most *= kLargestLength / 2.0 / capacity;
  const double room = std::ranges::min(fixed.most) / static_cast<double>(upper);
  while (fixed.unit > kLargestLength / 2 / kLargestPlantCost &&
         static_cast<double>(fixed.unit) > room)
    fixed.unit /= 2;
  return fixed;
}

double Completions::work(const Plant& plant, const std::vector<double>& values, Cost upper) {
  const Multipliers multipliers(fixed_point(plant, upper), values);
  const Cost outside = outside_windows(plant, multipliers, upper);
  double work = 0;
  for (const MachineKind& kind : plant.kinds) {
    Time last = 0;
    for (const Interval window : windows_of(kind, multipliers, outside, upper)) {
      if (window.empty()) continue;
      work += 12.0 * static_cast<double>(window.last - window.first);
      last = std::max(last, window.last);
    }
    work += static_cast<double>(last) * kind.families * (50 + kind.families);
  }
  return work;
}

Completions::Completions(const Plant& plant, std::vector<double> multipliers, Cost upper,
                         Options options, const ForEach& for_each, const Limits& limits)
    : multipliers_(fixed_point(plant, upper), capped(plant, std::move(multipliers))),
      kinds_(plant.kinds.size()) {
  const Length unit = multipliers_.unit();
  const Cost outside = outside_windows(plant, multipliers_, upper);
  for_each(kinds_.size(), [&](std::size_t k) {
    const MachineKind& kind = plant.kinds[k];
    const std::vector<Interval> windows = windows_of(kind, multipliers_, outside, upper);
    Kind& result = kinds_[k];
    result.rows = kind.families + 1;
    FamilyGraph<ExactMinimum> graph;
    const auto on_time = [&](Time time) {
      if (time % 256 == 0) limits.check();
      if (!options.keeps_rests) return;
      if (result.rests.empty()) {
        limits.check((time + 1) * result.rows * kinds_.size() * sizeof(Length));
        result.rests.resize((time + 1) * result.rows);
      }
      for (std::uint32_t family = 0; family < result.rows; ++family)
        result.rests[time * result.rows + family] = graph.rest(family, time);
    };
    result.shortest =
        graph
            .sweep(kind, windows, multipliers_,
                   {upper, options.uses_dominance, outside * unit / 2, outside * unit}, on_time)
            .length;
  });
  for (std::size_t k = 0; k < kinds_.size(); ++k)
    paths_ += kinds_[k].shortest * std::ssize(plant.kinds[k].machines);
}

}  // namespace mega::exact::general
