#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "exact/general/relaxations/capacity_relaxation.hpp"
#include "exact/general/relaxations/path_model.hpp"
#include "system/limits.hpp"

namespace mega::exact::general {

/// The first and cheaper relaxation. It has a vertex for each time and an arc for each start of
/// each job. A path may run any job any number of times, but not twice in a row.
class TimeGraph {
 public:
  /// With the arcs that `capacity` leaves to schedules that cost less than `upper`.
  TimeGraph(const ReducedProblem& problem, const PathModel& model,
            const CapacityRelaxation& capacity, Cost upper, const Limits& limits);

  /// Also leaves the labels that the functions below need.
  Paths shortest_paths(const Multipliers& multipliers);
  /// Without the arcs that are on no path within `slack` of the shortest.
  [[nodiscard]] TimeGraph pruned(const Multipliers& multipliers, Length slack) const;

  /// Roughly the nanoseconds that shortest_paths() takes.
  [[nodiscard]] std::int64_t work() const { return std::ssize(arcs_) + 4 * horizon(); }

  [[nodiscard]] const ReducedProblem& problem() const { return *problem_; }
  [[nodiscard]] const PathModel& model() const { return *model_; }
  [[nodiscard]] Time horizon() const { return std::ssize(first_arc_) - 2; }
  [[nodiscard]] Length shortest() const { return untagged(backward_[0].best); }
  /// The cost of each, tagged with its job.
  [[nodiscard]] std::span<const Length> arcs_from(Time start) const {
    return {arcs_.data() + first_arc_[start], arcs_.data() + first_arc_[start + 1]};
  }
  /// The shortest ways from time 0 to each time.
  [[nodiscard]] std::vector<TwoShortest> forward(const Multipliers& multipliers) const;

 private:
  TimeGraph() = default;
  template <class OnArc>
  std::vector<TwoShortest> sweep_forward(const Multipliers& multipliers, const OnArc& follow) const;

  const ReducedProblem* problem_ = nullptr;
  const PathModel* model_ = nullptr;
  Time earliest_finish_ = 0;
  std::vector<std::uint32_t> lengths_;  ///< Each job's p.
  std::vector<std::uint32_t> first_arc_;
  std::vector<Length> arcs_;
  std::vector<TwoShortest> backward_;  ///< The shortest ways from each time to the end.
};

}  // namespace mega::exact::general
