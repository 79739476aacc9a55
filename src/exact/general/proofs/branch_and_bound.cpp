#include "exact/general/proofs/branch_and_bound.hpp"

#include <algorithm>
#include <utility>

#include "exact/general/proofs/beam_search.hpp"
#include "exact/general/proofs/branching.hpp"

namespace mega::exact::general {

BranchAndBound::BranchAndBound(Context& context, const Network& network,
                               const std::vector<double>& multipliers,
                               const std::vector<double>& metric)
    : context_(context),
      network_(network),
      metric_(metric),
      open_{{context.lower(), 0, network.windows(), multipliers}} {}

BranchAndBound::Outcome BranchAndBound::solve(const Subproblem& subproblem, Cost upper) const {
  const Limits& limits = context_.limits;
  Network network = network_.restricted(subproblem.windows);
  Ascent ascent(network.model(), subproblem.multipliers, metric_);
  const auto is_closed = [&] { return ascent.bound() >= upper || ascent.schedule(); };
  // The first steps only learn the metric.
  ascent.run(network, 60, upper, limits);
  while (!is_closed() && ascent.run(network, 60, upper, limits) > 0.05) {
  }
  const Ascent::Settled settled = ascent.settle(network, upper);
  Outcome outcome{{}, {}, ascent.work() + 2 * network_.work()};
  if (ascent.schedule()) outcome.schedules.push_back(context_.sequences_of(*ascent.schedule()));
  if (is_closed()) return outcome;

  std::vector<Windows> parts = split_windows(network.model(), network.windows(), ascent);
  // Where no job has a choice, it is still open which machines of a kind can share them.
  const std::size_t width = parts.empty() ? kEndlessWidth : 32;
  const BeamResult beam = beam_search(network, settled.multipliers, upper, width, limits);
  outcome.work += beam.work;
  if (beam.schedule) outcome.schedules.push_back(context_.sequences_of(*beam.schedule));
  if (beam.bound >= upper) return outcome;

  if (auto near =
          context_.cheaper_near(ascent, std::min<std::int64_t>(outcome.work / 8, 20'000'000)))
    outcome.schedules.push_back(std::move(*near));
  for (Windows& windows : parts) {
    outcome.children.push_back({std::max(subproblem.bound, ascent.bound()), ascent.value(),
                                std::move(windows), ascent.multipliers()});
  }
  return outcome;
}

/// Each needs a copy of the network, so large ones take turns.
std::vector<BranchAndBound::Outcome> BranchAndBound::solve_all(
    std::span<const Subproblem> batch) const {
  std::vector<Outcome> outcomes(batch.size());
  const std::size_t at_once = 1 + context_.limits.most_bytes / network_.bytes();
  context_.workers.for_each(
      batch.size(), [&](std::size_t k) { outcomes[k] = solve(batch[k], context_.upper()); },
      at_once);
  return outcomes;
}

void BranchAndBound::explore(std::int64_t work) {
  constexpr std::size_t kLargestBatch = 64;
  const auto is_later = [](const Subproblem& one, const Subproblem& other) {
    return std::pair(one.bound, one.value) > std::pair(other.bound, other.value);
  };
  const PathModel& model = network_.model();
  const std::size_t bytes_each =
      model.jobs() * (sizeof(double) + model.kinds() * sizeof(Network::Window));
  while (work > 0) {
    std::vector<Subproblem> batch;
    const std::size_t wanted = std::min(kLargestBatch, 2 + open_.size() / 4);
    while (batch.size() < wanted && !open_.empty() && open_.front().bound < context_.upper()) {
      std::ranges::pop_heap(open_, is_later);
      batch.push_back(std::move(open_.back()));
      open_.pop_back();
    }
    context_.nodes += batch.size();
    for (Outcome& outcome : solve_all(batch)) {
      work -= outcome.work;
      for (const Sequences& schedule : outcome.schedules) context_.offer(schedule);
      for (Subproblem& child : outcome.children) {
        open_.push_back(std::move(child));
        std::ranges::push_heap(open_, is_later);
      }
    }
    context_.raise_for_cheaper(open_.empty() ? kCostLimit : open_.front().bound);
    context_.limits.check(open_.size() * bytes_each);
  }
}

}  // namespace mega::exact::general
