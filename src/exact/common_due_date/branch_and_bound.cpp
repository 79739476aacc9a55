#include "exact/common_due_date/branch_and_bound.hpp"

#include <algorithm>
#include <utility>

#include "exact/common_due_date/branching.hpp"
#include "exact/common_due_date/descent.hpp"
#include "exact/common_due_date/dynamic_program.hpp"
#include "exact/common_due_date/heuristics.hpp"
#include "exact/common_due_date/long_jobs.hpp"

namespace mega::exact::common {
namespace {

/// What a node costs for each of its items, in the descent's units of work.
constexpr std::int64_t kNodeWork = 30;
constexpr std::int64_t kMostDescentWork = 200'000'000;
/// Limits the memory of the nodes on the depth-first path. A node counts as 500 items at least,
/// which also limits the depth of recursion.
constexpr std::size_t kMostHeldItems = 2'000'000;

}  // namespace

Cost BranchAndBound::explore(std::optional<Subproblem> subproblem, const WorkBudget& budget) {
  Cost bound = bound_and_fix(subproblem, kMostDescentWork);
  if (!subproblem || incumbent_.stop_reason()) return bound;
  incumbent_.offer(subproblem->partition(round_fractions(*subproblem), types_));

  work_left_ = 0;
  bound = std::max(bound, solve_by_dynamic_program(*subproblem, budget.dynamic_program));
  if (bound >= incumbent_.cost() || budget.branching == 0) return bound;

  // Branching gets at least as much work as the dynamic program has just used.
  const std::int64_t work = std::max(budget.branching, -work_left_);
  bound = std::max(bound, bound_and_fix(subproblem, kMostDescentWork));
  work_left_ = work;
  return subproblem ? branch_on(*subproblem, bound, 0) : bound;
}

Cost BranchAndBound::bound_and_fix(std::optional<Subproblem>& node, std::int64_t work) {
  ++nodes_;
  Cost bound = 0;
  while (node && !node->items.empty()) {
    const std::size_t size = node->items.size();
    const auto [certificate, spent] = descend_with_price(*node, incumbent_.cost(), work, stopper_);
    work_left_ -= kNodeWork * static_cast<std::int64_t>(size) + spent;
    bound = std::max(bound, certificate.least_cost());
    if (bound >= incumbent_.cost()) break;

    node = node->restricted(certificate.ranges(node->items, incumbent_.cost()));
    if (!node || node->items.empty()) break;
    // Fixed items were mostly at 0 or 1 already, so the relaxation's minimum hardly moves. Solving
    // it again pays only if the problem has halved.
    if (2 * node->items.size() > size || stopper_.cut_short()) return bound;
  }
  if (node && node->items.empty() && node->constant < incumbent_.cost()) {
    incumbent_.offer(node->partition({}, types_));
  }
  node.reset();
  return kCostLimit;
}

Cost BranchAndBound::solve_by_dynamic_program(Subproblem node, std::int64_t work) {
  if (node.has_open_straddler() && node.items.front().count > kMostListedPositions) return 0;
  const Relaxation relaxation(node, kMostListedPositions);
  descend(relaxation, node.items, {false, incumbent_.cost(), std::min(work, kMostDescentWork)},
          stopper_);
  const Certificate certificate(relaxation, node.items);
  if (certificate.least_cost() >= incumbent_.cost()) return kCostLimit;

  const DynamicProgramResult result =
      run_dynamic_program(node, relaxation, certificate, incumbent_.cost(), work, stopper_);
  work_left_ -= result.work;
  if (result.early) incumbent_.offer(node.partition(*result.early, types_));
  return result.bound_on_dropped;
}

Cost BranchAndBound::branch_on(const Subproblem& node, Cost bound, std::size_t held_items) {
  held_items += std::max<std::size_t>(node.items.size(), 500);
  Cost least = kCostLimit;
  const auto long_early = split_long_jobs(node);
  auto ranges = long_early ? std::array{node.full_ranges(), node.full_ranges()}
                           : branch(node, Relaxation(node));
  for (std::size_t side = 0; side < 2 && bound < incumbent_.cost(); ++side) {
    if (work_left_ <= 0 || held_items > kMostHeldItems || incumbent_.stop_reason()) return bound;
    std::optional<Subproblem> child = node.restricted(std::move(ranges[side]));
    if (child && long_early) child->long_jobs.early = (*long_early)[side];
    const Cost child_bound = std::max(bound, bound_and_fix(child, work_left_));
    least = std::min(least, child ? branch_on(*child, child_bound, held_items) : child_bound);
  }
  return least;
}

}  // namespace mega::exact::common
