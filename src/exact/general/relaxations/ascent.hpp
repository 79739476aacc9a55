#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "exact/general/relaxations/network.hpp"
#include "exact/general/relaxations/space_dilation.hpp"

namespace mega::exact::general {

/// Raises a relaxation's bound by moving the multipliers, and prunes the graph as the bound nears
/// `upper`, the best cost. `Graph` is TimeGraph or Network.
class Ascent {
 public:
  /// How the shortest paths used a job, with most weight on the last. It is a fractional schedule.
  struct Usage {
    [[nodiscard]] double mean_end() const { return ends / runs; }
    [[nodiscard]] double variance() const { return squared_ends / runs - mean_end() * mean_end(); }

    double runs = 0;
    double ends = 0;
    double squared_ends = 0;
    double error = 0;  ///< How often it did not run once.
  };
  struct Settled {
    Multipliers multipliers;
    Length slack;  ///< Of a path that may be part of a better schedule.
  };

  /// `model` and `metric` must outlive this.
  Ascent(const PathModel& model, const std::vector<double>& start,
         const std::vector<double>& metric);

  /// For a tighter relaxation: keeps the best multipliers, but not the steps that led there.
  void restart();
  /// Takes this many steps, unless the bound reaches `upper` first. Returns the share of the gap
  /// that they closed.
  template <class Graph>
  double run(Graph& graph, unsigned steps, Cost upper, const Limits& limits);
  /// Prunes the graph and labels it, both with the best multipliers.
  template <class Graph>
  Settled settle(Graph& graph, Cost upper);

  /// For the schedules in the graph.
  [[nodiscard]] Cost bound() const { return bound_; }
  /// The same before it is rounded up.
  [[nodiscard]] double value() const { return value_; }
  [[nodiscard]] const std::vector<double>& multipliers() const { return best_; }
  [[nodiscard]] const std::vector<Usage>& usage() const { return usage_; }
  /// The part of a job's runs that were on this kind of machine, where there are several.
  [[nodiscard]] double share(JobIndex job, std::size_t kind) const {
    return usage_[job].runs > 0 ? runs_on_kind_[kind * usage_.size() + job] / usage_[job].runs : 0;
  }
  /// Each machine's shortest path, if together they ran each job once. It is optimal in its graph.
  [[nodiscard]] const std::optional<std::vector<Visits>>& schedule() const { return schedule_; }
  /// Roughly the nanoseconds spent so far.
  [[nodiscard]] std::int64_t work() const { return work_; }

 private:
  static constexpr double kInfinity = std::numeric_limits<double>::infinity();

  /// The relaxation, solved for one set of multipliers.
  struct Probe {
    Multipliers multipliers;
    Paths paths;
    double value;
  };

  [[nodiscard]] bool is_done(Cost upper) const { return bound_ >= upper || schedule_; }
  [[nodiscard]] double gap(Cost upper) const { return static_cast<double>(upper) - value_; }
  template <class Graph>
  Probe probe(Graph& graph, const std::vector<double>& point);
  /// Takes the bound from a probe of the whole graph. Returns whether it pruned the graph.
  template <class Graph>
  bool learn(Graph& graph, const Probe& at, const std::vector<double>& point, Cost upper);
  template <class Graph>
  bool run_on_core(Graph& graph, const Probe& at_best, unsigned steps, Cost upper,
                   const Limits& limits);
  [[nodiscard]] std::vector<double> subgradient(const Paths& paths) const;
  void step(const Paths& paths, Cost upper);

  const PathModel* model_;
  const std::vector<double>* metric_;
  SpaceDilation steps_;
  std::vector<double> best_;
  double value_ = -kInfinity;
  Cost bound_ = 0;
  double pruned_at_gap_ = kInfinity;
  double core_share_ = 0.1;  ///< Of the gap, by which the core's paths may exceed the shortest.
  std::vector<Usage> usage_;
  std::vector<double> runs_on_kind_;  ///< By kind and then by job.
  std::optional<std::vector<Visits>> schedule_;
  std::int64_t work_ = 0;
};

}  // namespace mega::exact::general
