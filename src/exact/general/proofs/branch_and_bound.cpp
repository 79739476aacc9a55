#include "exact/general/proofs/branch_and_bound.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "exact/general/proofs/beam_search.hpp"
#include "search/iterated/construction.hpp"

namespace mega::exact::general {
namespace {

/// The job that the fractional schedule spreads the most, weighted by its rates and its length.
/// None if no job has a choice.
std::optional<JobIndex> branching_job(const ReducedProblem& problem, const Ascent& ascent,
                                      std::span<const Network::Window> windows) {
  std::optional<JobIndex> chosen;
  double highest = -1;
  for (JobIndex j = 0; j < problem.size(); ++j) {
    if (windows[j].first_end >= windows[j].last_end) continue;
    const Ascent::Usage& usage = ascent.usage()[j];
    const Job& job = problem.jobs[j];
    const double spread = usage.runs > 0 ? std::sqrt(std::max(usage.variance(), 0.0)) : 0;
    const double score = spread * static_cast<double>((job.alpha + job.beta) * job.p);
    if (score > highest) {
      highest = score;
      chosen = j;
    }
  }
  return chosen;
}

}  // namespace

BranchAndBound::BranchAndBound(Context& context, const Network& network,
                               const std::vector<double>& multipliers,
                               const std::vector<double>& metric)
    : context_(context),
      bounds_(context.bounds),
      network_(network),
      metric_(metric),
      open_{{bounds_.lower(), 0, network.windows(), multipliers}} {
  require_support("branch and bound", kIdenticalMachines, context.problem.features);
}

BranchAndBound::Outcome BranchAndBound::solve(const Subproblem& subproblem, Cost upper) const {
  const ReducedProblem& problem = context_.problem;
  const Limits& limits = context_.limits;
  Network network = network_.restricted(subproblem.windows);
  Ascent ascent(problem, subproblem.multipliers, metric_);
  const auto is_closed = [&] { return ascent.bound() >= upper || ascent.schedule(); };
  // The first steps only learn the metric.
  ascent.run(network, 60, upper, limits);
  while (!is_closed() && ascent.run(network, 60, upper, limits) > 0.05) {
  }
  const Ascent::Settled settled = ascent.settle(network, upper);
  Outcome outcome{{}, {}, ascent.work() + 2 * network_.work()};
  if (ascent.schedule()) outcome.schedules.push_back(*ascent.schedule());
  if (is_closed()) return outcome;

  const BeamResult beam = beam_search(network, settled.multipliers, upper, 32, limits);
  outcome.work += beam.work;
  if (beam.schedule) outcome.schedules.push_back(*beam.schedule);
  if (beam.bound >= upper) return outcome;

  search::IteratedSearch search(
      problem, search::list_schedule(problem, ascent.mean_ends(bounds_.best())), 0);
  search.run(std::min<std::int64_t>(outcome.work / 8, 20'000'000));
  if (search.best_cost() < upper) outcome.schedules.push_back(search.best());
  split({std::max(subproblem.bound, ascent.bound()), ascent.value(), network.windows(),
         ascent.multipliers()},
        ascent, outcome);
  return outcome;
}

void BranchAndBound::split(const Subproblem& whole, const Ascent& ascent, Outcome& outcome) const {
  const ReducedProblem& problem = context_.problem;
  const auto is_empty = [](Network::Window one) { return one.first_end > one.last_end; };
  if (std::ranges::any_of(whole.windows, is_empty)) return;
  const std::optional<JobIndex> job = branching_job(problem, ascent, whole.windows);
  if (!job) {
    std::vector<Visit> visits;
    visits.reserve(problem.size());
    for (JobIndex j = 0; j < problem.size(); ++j) visits.push_back({j, whole.windows[j].first_end});
    outcome.schedules.push_back(assign_machines(problem, visits));
    return;
  }
  const auto [first_end, last_end] = whole.windows[*job];
  const Ascent::Usage& usage = ascent.usage()[*job];
  const double mean = usage.runs > 0 ? usage.mean_end() : (first_end + last_end) / 2.0;
  const auto middle = std::clamp(static_cast<std::uint32_t>(mean), first_end, last_end - 1);
  outcome.children.assign(2, whole);
  outcome.children[0].windows[*job].last_end = middle;
  outcome.children[1].windows[*job].first_end = middle + 1;
}

/// Each needs a copy of the network, so large ones take turns.
std::vector<BranchAndBound::Outcome> BranchAndBound::solve_all(
    std::span<const Subproblem> batch) const {
  std::vector<Outcome> outcomes(batch.size());
  const std::size_t at_once = 1 + context_.limits.most_bytes / network_.bytes();
  for (std::size_t first = 0; first < batch.size(); first += at_once) {
    context_.workers.for_each(std::min(at_once, batch.size() - first), [&](std::size_t k) {
      outcomes[first + k] = solve(batch[first + k], bounds_.upper());
    });
  }
  return outcomes;
}

void BranchAndBound::explore(std::int64_t work) {
  constexpr std::size_t kLargestBatch = 64;
  const auto is_later = [](const Subproblem& one, const Subproblem& other) {
    return std::pair(one.bound, one.value) > std::pair(other.bound, other.value);
  };
  const std::size_t bytes_each =
      context_.problem.size() * (sizeof(double) + sizeof(Network::Window));
  while (work > 0) {
    std::vector<Subproblem> batch;
    const std::size_t wanted = std::min(kLargestBatch, 2 + open_.size() / 4);
    while (batch.size() < wanted && !open_.empty() && open_.front().bound < bounds_.upper()) {
      std::ranges::pop_heap(open_, is_later);
      batch.push_back(std::move(open_.back()));
      open_.pop_back();
    }
    context_.nodes += batch.size();
    for (Outcome& outcome : solve_all(batch)) {
      work -= outcome.work;
      for (const Sequences& schedule : outcome.schedules) bounds_.offer(schedule);
      for (Subproblem& child : outcome.children) {
        open_.push_back(std::move(child));
        std::ranges::push_heap(open_, is_later);
      }
    }
    bounds_.raise_for_cheaper(open_.empty() ? kCostLimit : open_.front().bound);
    context_.limits.check(open_.size() * bytes_each);
  }
}

}  // namespace mega::exact::general
