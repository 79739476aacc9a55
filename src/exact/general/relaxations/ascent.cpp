#include "exact/general/relaxations/ascent.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace mega::exact::general {
namespace {

/// A graph that takes less work than this is not worth a core.
constexpr std::int64_t kLeastWorkForCore = 50'000;

/// One path stands for all machines, so with several the kinks are sharper.
double dilation_for(const ReducedProblem& problem) { return problem.machines == 1 ? 3 : 4; }

bool runs_each_job_once(const ReducedProblem& problem, const Path& path) {
  if (problem.machines > 1 || path.visits.size() != problem.size()) return false;
  std::vector<bool> seen(problem.size());
  for (const Visit& visit : path.visits) seen[visit.job] = true;
  return std::ranges::find(seen, false) == seen.end();
}

}  // namespace

Ascent::Ascent(const ReducedProblem& problem, const std::vector<double>& start,
               const std::vector<double>& metric)
    : problem_(&problem),
      metric_(&metric),
      steps_(start, metric, dilation_for(problem)),
      best_(start),
      usage_(start.size()) {}

void Ascent::restart() {
  steps_ = SpaceDilation(best_, *metric_, dilation_for(*problem_));
  usage_.assign(usage_.size(), {});
  pruned_at_gap_ = kInfinity;
}

void Ascent::step(const Path& path, Cost upper) {
  constexpr double kKeep = 0.95;
  for (Usage& usage : usage_)
    usage = {usage.runs * kKeep, usage.ends * kKeep, usage.squared_ends * kKeep,
             usage.error * kKeep};
  std::vector<double> subgradient(usage_.size(), 1);
  for (const Visit& visit : path.visits) {
    Usage& usage = usage_[visit.job];
    const auto end = static_cast<double>(visit.end);
    usage.runs += 1;
    usage.ends += end;
    usage.squared_ends += end * end;
    subgradient[visit.job] -= problem_->machines;
  }
  for (std::size_t j = 0; j < usage_.size(); ++j) usage_[j].error += subgradient[j] == 0 ? 0 : 1;
  steps_.step(subgradient, gap(upper));
}

template <class Graph>
Ascent::Probe Ascent::probe(Graph& graph, const std::vector<double>& point) {
  Multipliers multipliers(*problem_, graph.unit(), point);
  Path path = graph.shortest_path(multipliers);
  work_ += graph.work() + std::ssize(*metric_) / 2 + 2000;
  const double value = multipliers.value(path.length);
  return {std::move(multipliers), std::move(path), value};
}

template <class Graph>
bool Ascent::learn(Graph& graph, const Probe& at, const std::vector<double>& point, Cost upper) {
  bound_ = std::max(bound_, at.path.exists() ? at.multipliers.bound(at.path.length) : kCostLimit);
  if (at.value > value_) {
    value_ = at.value;
    best_ = point;
  }
  if (runs_each_job_once(*problem_, at.path))
    schedule_ = assign_machines(*problem_, at.path.visits);
  const double gap = static_cast<double>(upper) - at.value;
  if (is_done(upper) || gap >= 0.7 * pruned_at_gap_) return false;
  pruned_at_gap_ = gap;
  work_ += 3 * graph.work();
  graph = graph.pruned(at.multipliers, at.multipliers.longest(upper, at.path.length));
  return true;
}

/// Small steps keep the shortest path among the paths that are nearly shortest now. So the steps
/// are taken on that core, and only the best point is tried on the whole graph. As with a trust
/// region, the core grows if it promised too much. Returns whether it kept a fair part.
template <class Graph>
bool Ascent::run_on_core(Graph& graph, const Probe& at_best, unsigned steps, Cost upper,
                         const Limits& limits) {
  const Length shortest = at_best.path.length;
  const auto room = static_cast<double>(at_best.multipliers.longest(upper, shortest) - shortest);
  Graph core =
      graph.pruned(at_best.multipliers, shortest + static_cast<Length>(core_share_ * room));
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
    step(at.path, upper);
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
      step(at.path, upper);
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
  if (learn(graph, at, best_, upper)) graph.shortest_path(at.multipliers);
  const Length longest = at.multipliers.longest(upper, at.path.length);
  return {std::move(at.multipliers), longest};
}

template double Ascent::run(TimeGraph&, unsigned, Cost, const Limits&);
template double Ascent::run(Network&, unsigned, Cost, const Limits&);
template Ascent::Settled Ascent::settle(TimeGraph&, Cost);
template Ascent::Settled Ascent::settle(Network&, Cost);

std::vector<double> Ascent::mean_ends(const search::Timetable& schedule) const {
  std::vector<double> ends;
  ends.reserve(usage_.size());
  for (JobIndex job = 0; job < usage_.size(); ++job) {
    ends.push_back(usage_[job].runs > 0 ? usage_[job].mean_end()
                                        : static_cast<double>(schedule.end_of(job)));
  }
  return ends;
}

}  // namespace mega::exact::general
