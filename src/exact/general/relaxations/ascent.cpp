#include "exact/general/relaxations/ascent.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace mega::exact::general {
namespace {

/// A graph that takes less work than this is not worth a core.
constexpr std::int64_t kLeastWorkForCore = 50'000;

/// One path stands for all machines of a kind, so with several the kinks are sharper.
double dilation_for(const PathModel& model) { return model.all_machines() == 1 ? 3 : 4; }

}  // namespace

Ascent::Ascent(const PathModel& model, const std::vector<double>& start,
               const std::vector<double>& metric)
    : model_(&model),
      metric_(&metric),
      steps_(start, metric, dilation_for(model)),
      best_(start),
      usage_(start.size()),
      runs_on_kind_(model.lengths.size()) {}

void Ascent::restart() {
  steps_ = SpaceDilation(best_, *metric_, dilation_for(*model_));
  usage_.assign(usage_.size(), {});
  runs_on_kind_.assign(runs_on_kind_.size(), 0);
  pruned_at_gap_ = kInfinity;
}

std::vector<double> Ascent::subgradient(const Paths& paths) const {
  std::vector<double> missing(usage_.size(), 1);
  for (std::size_t kind = 0; kind < paths.of_kind.size(); ++kind) {
    for (const Visit& visit : paths.of_kind[kind]) missing[visit.job] -= model_->machines[kind];
  }
  return missing;
}

void Ascent::step(const Paths& paths, Cost upper) {
  constexpr double kKeep = 0.95;
  for (Usage& usage : usage_)
    usage = {usage.runs * kKeep, usage.ends * kKeep, usage.squared_ends * kKeep,
             usage.error * kKeep};
  for (double& runs : runs_on_kind_) runs *= kKeep;
  for (std::size_t kind = 0; kind < paths.of_kind.size(); ++kind) {
    const double runs = static_cast<double>(model_->machines[kind]) / model_->machines[0];
    for (const Visit& visit : paths.of_kind[kind]) {
      Usage& usage = usage_[visit.job];
      const auto end = static_cast<double>(visit.end);
      usage.runs += runs;
      usage.ends += runs * end;
      usage.squared_ends += runs * end * end;
      runs_on_kind_[kind * usage_.size() + visit.job] += runs;
    }
  }
  const std::vector<double> missing = subgradient(paths);
  for (std::size_t j = 0; j < usage_.size(); ++j) usage_[j].error += missing[j] == 0 ? 0 : 1;
  steps_.step(missing, gap(upper));
}

template <class Graph>
Ascent::Probe Ascent::probe(Graph& graph, const std::vector<double>& point) {
  Multipliers multipliers(model_->fixed_point, point);
  Paths paths = graph.shortest_paths(multipliers);
  work_ += graph.work() + std::ssize(*metric_) / 2 + 2000;
  const double value = multipliers.value(paths.length);
  return {std::move(multipliers), std::move(paths), value};
}

template <class Graph>
bool Ascent::learn(Graph& graph, const Probe& at, const std::vector<double>& point, Cost upper) {
  bound_ = std::max(bound_, at.paths.exist() ? at.multipliers.bound(at.paths.length) : kCostLimit);
  if (at.value > value_) {
    value_ = at.value;
    best_ = point;
  }
  if (std::ranges::all_of(subgradient(at.paths), [](double missing) { return missing == 0; })) {
    schedule_.emplace();
    for (std::size_t kind = 0; kind < model_->kinds(); ++kind)
      schedule_->insert(schedule_->end(), model_->machines[kind], at.paths.of_kind[kind]);
  }
  const double gap = static_cast<double>(upper) - at.value;
  if (is_done(upper) || gap >= 0.7 * pruned_at_gap_) return false;
  pruned_at_gap_ = gap;
  work_ += 3 * graph.work();
  graph = graph.pruned(at.multipliers, at.multipliers.slack(upper, at.paths.length));
  return true;
}

/// Small steps keep the shortest path among the paths that are nearly shortest now. So the steps
/// are taken on that core, and only the best point is tried on the whole graph. As with a trust
/// region, the core grows if it promised too much. Returns whether it kept a fair part.
template <class Graph>
bool Ascent::run_on_core(Graph& graph, const Probe& at_best, unsigned steps, Cost upper,
                         const Limits& limits) {
  const auto slack = static_cast<double>(at_best.multipliers.slack(upper, at_best.paths.length));
  Graph core = graph.pruned(at_best.multipliers, static_cast<Length>(core_share_ * slack));
  work_ += graph.work() / 2 + 3 * core.work();

  const double before = value_;
  double promised = before;
  std::vector<double> candidate;
  for (; steps > 0 && promised <= static_cast<double>(upper - 1); --steps) {
    limits.check();
    const Probe at = probe(core, steps_.point());
    if (at.value > promised) {
      promised = at.value;
      candidate = steps_.point();
    }
    step(at.paths, upper);
  }
  if (candidate.empty()) return true;

  const Probe whole = probe(graph, candidate);
  learn(graph, whole, candidate, upper);
  const double kept = (whole.value - before) / (promised - before);
  const double growth = kept > 0.9 ? 0.7 : kept > 0.6 ? 1 : kept > 0 ? 1.5 : 3;
  core_share_ = std::min(core_share_ * growth, 1.0);
  if (kept <= 0.3) steps_.jump_to(best_);
  return kept > 0.3;
}

template <class Graph>
double Ascent::run(Graph& graph, unsigned steps, Cost upper, const Limits& limits) {
  Probe at_best = probe(graph, best_);
  const bool pruned = learn(graph, at_best, best_, upper);
  const double first_gap = gap(upper);
  if (graph.work() < kLeastWorkForCore) {
    for (; steps > 0 && !is_done(upper); --steps) {
      limits.check();
      const Probe at = probe(graph, steps_.point());
      learn(graph, at, steps_.point(), upper);
      step(at.paths, upper);
    }
  } else {
    for (unsigned tries = 0; tries < 4 && !is_done(upper); ++tries) {
      limits.check();
      if (pruned || tries > 0) at_best = probe(graph, best_);
      if (run_on_core(graph, at_best, steps, upper, limits)) break;
    }
  }
  return is_done(upper) ? 1 : 1 - gap(upper) / first_gap;
}

template <class Graph>
Ascent::Settled Ascent::settle(Graph& graph, Cost upper) {
  pruned_at_gap_ = kInfinity;
  Probe at = probe(graph, best_);
  if (learn(graph, at, best_, upper)) graph.shortest_paths(at.multipliers);
  const Length slack = at.multipliers.slack(upper, at.paths.length);
  return {std::move(at.multipliers), slack};
}

template double Ascent::run(TimeGraph&, unsigned, Cost, const Limits&);
template double Ascent::run(Network&, unsigned, Cost, const Limits&);
template Ascent::Settled Ascent::settle(TimeGraph&, Cost);
template Ascent::Settled Ascent::settle(Network&, Cost);

}  // namespace mega::exact::general
