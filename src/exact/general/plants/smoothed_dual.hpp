#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "exact/general/plants/family_graph.hpp"
#include "system/for_each.hpp"

namespace mega::exact::general {

/// A plant's bound as a smooth function of the multipliers, which SoftMinimum makes of it. It only
/// serves to find good multipliers. So it may use any grid, and looks at each job only around the
/// times at which the paths have run it.
class SmoothedDual {
 public:
  struct Point {
    std::vector<double> multipliers;
    double value = 0;
    std::vector<double> runs;                 ///< Of each job. The gradient is 1 less this.
    std::vector<double> mean_ends;            ///< In the plant's own unit.
    std::vector<double> lengths;              ///< The mean of each job's.
    std::vector<std::vector<Interval>> used;  ///< By kind and job: the ends that have any weight.
  };

  SmoothedDual(const Plant& plant, Cost upper, bool uses_dominance, ForEach for_each,
               const Limits& limits);

  void use_grid(Time step);
  /// From now on it looks at all ends at which a job may gain with such multipliers.
  void open_ends(const std::vector<double>& multipliers, double temperature);
  /// Looks once at all ends, and from then on only around those that the paths use at this point.
  void choose_ends(const Point& point, double temperature);
  Point at(std::vector<double> multipliers, double temperature) {
    return evaluate(std::move(multipliers), temperature, kUnreachable);
  }

  /// Roughly the nanoseconds of all points, and of the last.
  [[nodiscard]] double work() const { return work_; }
  [[nodiscard]] double last_work() const { return last_work_; }

 private:
  using Graph = FamilyGraph<SoftMinimum>;
  struct Use {
    double runs = 0;
    double ends = 0;
  };
  struct KindPaths {
    Length length = 0;
    std::vector<Use> uses;  ///< By operation.
    std::int64_t work = 0;
  };

  /// `far` is that of PathRules.
  Point evaluate(std::vector<double> values, double temperature, Length far);
  KindPaths paths_of(std::size_t kind, const Multipliers& multipliers, double temperature,
                     Length far, std::vector<Interval>& used);
  std::unique_ptr<Graph> borrow_graph();

  const Plant& plant_;
  Cost upper_;
  bool uses_dominance_;
  ForEach for_each_;
  const Limits& limits_;
  Time pitch_;
  std::vector<std::vector<Interval>> windows_;  ///< By kind and job, in the plant's own unit.

  Time step_ = 0;
  Plant grid_;
  FixedPoint fixed_point_;
  double work_ = 0;
  double last_work_ = 0;

  std::mutex mutex_;
  std::vector<std::unique_ptr<Graph>> idle_graphs_;  ///< Their buffers are slow to allocate.
};

}  // namespace mega::exact::general
