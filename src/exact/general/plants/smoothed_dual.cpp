#include "exact/general/plants/smoothed_dual.hpp"

#include "exact/general/plants/completions.hpp"

namespace mega::exact::general {
namespace {

/// An end that is so many temperatures too dear is not looked at.
constexpr double kFar = 10;
/// An end is in use if the paths of all machines run its job then at least this often.
constexpr double kLeastUse = 5e-4;
/// A job that has fewer runs has not shown where it belongs, and keeps all its ends.
constexpr double kFewRuns = 0.3;
constexpr Time kMarginsInWindow = 8;

}  // namespace

SmoothedDual::SmoothedDual(const Plant& plant, Cost upper, bool uses_dominance, ForEach for_each,
                           const Limits& limits)
    : plant_(plant),
      upper_(upper),
      uses_dominance_(uses_dominance),
      for_each_(std::move(for_each)),
      limits_(limits),
      pitch_(static_cast<Time>(mean_pitch(plant))),
      windows_(plant.kinds.size(), std::vector<Interval>(plant.size())) {}

void SmoothedDual::use_grid(Time step) {
  step_ = step;
  grid_ = on_grid(plant_, step, 1, Rounding::kNearest);
  fixed_point_ = fixed_point(grid_, upper_);
}

void SmoothedDual::open_ends(const std::vector<double>& multipliers, double temperature) {
  for (std::size_t k = 0; k < windows_.size(); ++k) {
    for (const Operation& one : plant_.kinds[k].operations) {
      const double most =
          std::max(multipliers[one.job], static_cast<double>(one.cost(one.best_end()))) +
          kFar * temperature;
      windows_[k][one.job] =
          one.ends_cheaper_than(static_cast<Cost>(std::min(most, static_cast<double>(upper_))) + 1);
    }
  }
}

void SmoothedDual::choose_ends(const Point& point, double temperature) {
  const double reach = kFar * temperature;
  open_ends(point.multipliers, temperature);
  const Point wide = evaluate(point.multipliers, temperature,
                              static_cast<Length>(reach * static_cast<double>(fixed_point_.unit)));
  for (std::size_t k = 0; k < windows_.size(); ++k) {
    for (JobIndex j = 0; j < plant_.size(); ++j) {
      if (point.runs[j] < kFewRuns) continue;
      const Interval used{std::min(point.used[k][j].first, wide.used[k][j].first),
                          std::max(point.used[k][j].last, wide.used[k][j].last)};
      const Time margin =
          used.empty() ? 0 : step_ + (used.last - used.first + pitch_) / kMarginsInWindow;
      windows_[k][j] = {used.first - margin, used.last + margin};
    }
  }
}

std::unique_ptr<SmoothedDual::Graph> SmoothedDual::borrow_graph() {
  const std::scoped_lock lock(mutex_);
  if (idle_graphs_.empty()) return std::make_unique<Graph>();
  std::unique_ptr<Graph> graph = std::move(idle_graphs_.back());
  idle_graphs_.pop_back();
  return graph;
}

SmoothedDual::KindPaths SmoothedDual::paths_of(std::size_t k, const Multipliers& multipliers,
                                               double temperature, Length far,
                                               std::vector<Interval>& used) {
  const MachineKind& kind = grid_.kinds[k];
  std::vector<Interval> windows;
  windows.reserve(kind.operations.size());
  for (const Operation& one : kind.operations) {
    const Interval fine = windows_[k][one.job];
    windows.push_back(fine.empty() ? fine
                                   : one.ends_cheaper_than(upper_).within(
                                         {fine.first / step_, fine.last / step_ + 1}));
  }
  std::unique_ptr<Graph> graph = borrow_graph();
  SoftMinimum& minimum = graph->minimum();
  minimum.restart(temperature * static_cast<double>(multipliers.unit()), Graph::most_offers(kind));
  const Way source =
      graph->sweep(kind, windows, multipliers, {upper_, uses_dominance_, far}, [&](Time time) {
        if (time % 256 == 0) limits_.check(minimum.bytes());
      });

  KindPaths paths{source.length, std::vector<Use>(windows.size()),
                  graph->work() + 8 * static_cast<std::int64_t>(minimum.arcs())};
  used.resize(plant_.size());
  const double least = kLeastUse / static_cast<double>(kind.machines.size());
  minimum.for_each_visit(source, [&](std::uint32_t operation, Time end, double share) {
    paths.uses[operation].runs += share;
    paths.uses[operation].ends += share * static_cast<double>(end);
    if (share > least) used[kind.operations[operation].job].include(end * step_);
  });
  const std::scoped_lock lock(mutex_);
  idle_graphs_.push_back(std::move(graph));
  return paths;
}

SmoothedDual::Point SmoothedDual::evaluate(std::vector<double> values, double temperature,
                                           Length far) {
  const Multipliers multipliers(fixed_point_, values);
  const std::vector<double> zeros(plant_.size());
  Point point{std::move(values), 0, zeros, zeros, zeros, {}};
  point.used.resize(grid_.kinds.size());
  std::vector<KindPaths> of_kind(grid_.kinds.size());
  for_each_(of_kind.size(), [&](std::size_t k) {
    of_kind[k] = paths_of(k, multipliers, temperature, far, point.used[k]);
  });

  Length length = 0;
  last_work_ = 0;
  for (std::size_t k = 0; k < of_kind.size(); ++k) {
    const MachineKind& kind = grid_.kinds[k];
    const auto machines = static_cast<double>(kind.machines.size());
    length += of_kind[k].length * std::ssize(kind.machines);
    last_work_ += static_cast<double>(of_kind[k].work);
    for (std::size_t i = 0; i < kind.operations.size(); ++i) {
      const Operation& one = kind.operations[i];
      const Use use = of_kind[k].uses[i];
      point.runs[one.job] += machines * use.runs;
      point.mean_ends[one.job] += machines * use.ends * static_cast<double>(step_);
      point.lengths[one.job] += machines * use.runs * static_cast<double>(one.p * step_);
    }
  }
  work_ += last_work_;
  point.value = multipliers.value(length);
  for (JobIndex j = 0; j < plant_.size(); ++j) {
    point.mean_ends[j] /= point.runs[j] + 1e-12;
    point.lengths[j] /= point.runs[j] + 1e-12;
    // Any job may also stay off the machines, at a cost that no better schedule has. That keeps its
    // multiplier finite on a grid where it finds no room.
    const double gain =
        (point.multipliers[j] - static_cast<double>(std::min(grid_.off_machine[j], upper_))) /
        temperature;
    const double odds = std::exp(-std::abs(gain));
    point.value -= temperature * (std::max(gain, 0.0) + std::log1p(odds));
    point.runs[j] += (gain > 0 ? 1 : odds) / (1 + odds);
  }
  return point;
}

}  // namespace mega::exact::general
