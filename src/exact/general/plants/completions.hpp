#pragma once

#include <vector>

#include "exact/general/plants/plant.hpp"
#include "exact/general/relaxations/path_model.hpp"
#include "system/for_each.hpp"
#include "system/limits.hpp"

namespace mega::exact::general {

/// No cost in fixed point is larger. A plant with larger ones needs a grid.
inline constexpr Cost kLargestPlantCost = Cost{1} << 40;

/// For schedules that cost less than `upper`.
FixedPoint fixed_point(const Plant& plant, Cost upper);

/// The exact shortest paths of a plant's FamilyGraphs. They bound its optimum, and what any machine
/// adds from any time on.
class Completions {
 public:
  struct Options {
    bool uses_dominance = true;
    bool keeps_rests = false;
  };

  Completions(const Plant& plant, std::vector<double> multipliers, Cost upper, Options options,
              const ForEach& for_each, const Limits& limits);

  /// Roughly the nanoseconds that it takes.
  static double work(const Plant& plant, const std::vector<double>& multipliers, Cost upper);

  [[nodiscard]] const Multipliers& multipliers() const { return multipliers_; }
  /// For the schedules that cost less than `upper`.
  [[nodiscard]] Cost bound() const { return multipliers_.bound(paths_); }
  /// Of all machines together.
  [[nodiscard]] Length paths() const { return paths_; }
  [[nodiscard]] Length shortest(std::size_t kind) const { return kinds_[kind].shortest; }
  /// No way on is shorter for a machine that ran this family last. It never falls with the time.
  [[nodiscard]] Length rest(std::size_t kind, std::uint32_t family, Time time) const {
    const Kind& one = kinds_[kind];
    const auto index = static_cast<std::size_t>(time) * one.rows + family;
    return index < one.rests.size() ? one.rests[index] : 0;
  }

 private:
  struct Kind {
    Length shortest = 0;
    std::size_t rows = 0;
    std::vector<Length> rests;  ///< By time and then by family.
  };

  Multipliers multipliers_;
  std::vector<Kind> kinds_;
  Length paths_ = 0;
};

}  // namespace mega::exact::general
