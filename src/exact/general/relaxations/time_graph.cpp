#include "exact/general/relaxations/time_graph.hpp"

#include <numeric>

namespace mega::exact::general {

TimeGraph::TimeGraph(const ReducedProblem& problem, const PathModel& model,
                     const CapacityRelaxation& capacity, Cost upper, const Limits& limits)
    : problem_(&problem), model_(&model) {
  const Dominance dominance(problem);
  earliest_finish_ = dominance.earliest_finish();
  struct Allowed {
    Time first_end;
    Time last_end;
    double below;  ///< For its cost plus the price of its time.
  };
  std::vector<Allowed> allowed;
  for (JobIndex j = 0; j < problem.size(); ++j) {
    lengths_.push_back(static_cast<std::uint32_t>(problem.jobs[j].p));
    allowed.push_back(
        {dominance.earliest_end(j), dominance.latest_end(j),
         capacity.least_costs()[j] + (static_cast<double>(upper) - capacity.value())});
  }
  std::vector<double> price_until;
  for (Time time = 0; time <= problem.horizon(); ++time)
    price_until.push_back(capacity.prices().until(time));

  Time last = std::max<Time>(earliest_finish_, 0);
  for (Time start = 0; start <= problem.horizon(); ++start) {
    if (start % 1024 == 0) limits.check(arcs_.size() * sizeof(Length));
    first_arc_.push_back(static_cast<std::uint32_t>(arcs_.size()));
    for (JobIndex j = 0; j < problem.size(); ++j) {
      const Time end = start + lengths_[j];
      if (end < allowed[j].first_end || end > allowed[j].last_end) continue;
      const Cost cost = problem.jobs[j].cost(end);
      const double priced = static_cast<double>(cost) + price_until[end] - price_until[start];
      if (cost >= upper || priced >= allowed[j].below || !dominance.may_end(j, end)) continue;
      arcs_.push_back(cost * model.fixed_point.unit + j);
      last = std::max(last, end);
    }
  }
  first_arc_.resize(last + 2, static_cast<std::uint32_t>(arcs_.size()));
}

Paths TimeGraph::shortest_paths(const Multipliers& multipliers) {
  const bool idles = !problem_->never_idles();
  backward_.resize(horizon() + 1);
  for (Time time = horizon(); time >= 0; --time) {
    const TwoShortest* const later = &backward_[time];
    TwoShortest label;
    for (const Length arc : arcs_from(time)) {
      const JobIndex job = tag_of(arc);
      label.offer_distinct(untagged(later[lengths_[job]].avoiding(job)) + arc - multipliers[job]);
    }
    if (idles && time < horizon()) {
      label.offer(later[1].best);
      label.offer(later[1].second);
    } else if (time >= earliest_finish_) {
      label.offer_distinct(kNoJob);
    }
    backward_[time] = label;
  }

  Paths paths;
  Visits& visits = paths.add(shortest(), problem_->machines);
  Time time = 0;
  for (Length rest = backward_[0].best; paths.exist() && tag_of(rest) != kNoJob;) {
    // The machine waits as long as the same way on is still open.
    while (idles && (backward_[time + 1].best == rest || backward_[time + 1].second == rest))
      ++time;
    const JobIndex job = tag_of(rest);
    visits.push_back({job, time += lengths_[job]});
    rest = backward_[time].avoiding(job);
  }
  return paths;
}

/// Calls follow(start, arc, the shortest way up to its end), which says whether the arc stays.
template <class OnArc>
std::vector<TwoShortest> TimeGraph::sweep_forward(const Multipliers& multipliers,
                                                  const OnArc& follow) const {
  const bool idles = !problem_->never_idles();
  std::vector<TwoShortest> labels(horizon() + 1);
  labels[0].best = kNoJob;
  for (Time time = 0; time <= horizon(); ++time) {
    if (idles && time > 0) {
      labels[time].offer(labels[time - 1].best);
      labels[time].offer(labels[time - 1].second);
    }
    const TwoShortest label = labels[time];
    for (const Length arc : arcs_from(time)) {
      const JobIndex job = tag_of(arc);
      const Length length = untagged(label.avoiding(job)) + arc - multipliers[job];
      if (follow(time, arc, untagged(length))) labels[time + lengths_[job]].offer_distinct(length);
    }
  }
  return labels;
}

std::vector<TwoShortest> TimeGraph::forward(const Multipliers& multipliers) const {
  return sweep_forward(multipliers, [](Time, Length, Length) { return true; });
}

TimeGraph TimeGraph::pruned(const Multipliers& multipliers, Length slack) const {
  const Length longest = shortest() + slack;
  TimeGraph kept;
  kept.problem_ = problem_;
  kept.model_ = model_;
  kept.earliest_finish_ = earliest_finish_;
  kept.lengths_ = lengths_;
  kept.first_arc_.resize(first_arc_.size());
  Time last = std::max<Time>(earliest_finish_, 0);
  sweep_forward(multipliers, [&](Time start, Length arc, Length before) {
    const Time end = start + lengths_[tag_of(arc)];
    if (before + untagged(backward_[end].avoiding(tag_of(arc))) > longest) return false;
    kept.arcs_.push_back(arc);
    ++kept.first_arc_[start + 1];
    last = std::max(last, end);
    return true;
  });
  kept.first_arc_.resize(last + 2);
  std::partial_sum(kept.first_arc_.begin(), kept.first_arc_.end(), kept.first_arc_.begin());
  return kept;
}

}  // namespace mega::exact::general
