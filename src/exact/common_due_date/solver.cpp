#include "exact/common_due_date/solver.hpp"

#include <algorithm>
#include <unordered_map>

#include "exact/common_due_date/branch_and_bound.hpp"
#include "exact/common_due_date/descent.hpp"
#include "exact/common_due_date/heuristics.hpp"
#include "exact/common_due_date/straddlers.hpp"

namespace mega::exact::common {
namespace {

constexpr std::int64_t kReportWork = 8'000'000;
constexpr std::int64_t kRootWork = 1'000'000'000;

/// Some optimal schedule has a job ending at the due date, or starts at 0 with a straddler. That
/// gives one subproblem without a straddler, and one for each type that may be the straddler. Each
/// round explores all that are still open, with four times the budget of the last. So one hard
/// subproblem, or one method that does not suit the data, never holds up the rest.
class Search {
 public:
  Search(const Problem& problem, const Stopper& stopper,
         const std::function<void(const Progress&)>& on_progress)
      : job_types_(problem),
        stopper_(stopper),
        incumbent_(job_types_, stopper, on_progress),
        search_(job_types_, incumbent_, stopper),
        whole_(Subproblem::whole(job_types_)) {}

  Solution run() {
    solve_root();
    constexpr std::int64_t kLargestBudget = std::int64_t{1} << 56;
    for (WorkBudget budget{1 << 15, 0}; !incumbent_.stop_reason();) {
      if (no_straddler_bound_ < incumbent_.cost()) {
        no_straddler_bound_ = std::max(no_straddler_bound_, search_.explore(whole_, budget));
      }
      if (incumbent_.stop_reason()) break;
      incumbent_.raise_bound_for_cheaper(std::min(no_straddler_bound_, explore_straddlers(budget)));
      budget.dynamic_program = std::min(4 * budget.dynamic_program, kLargestBudget);
      budget.branching = budget.dynamic_program;
    }
    Solution solution = incumbent_.solution();
    solution.nodes = search_.nodes();
    return solution;
  }

 private:
  void solve_root() {
    const Relaxation relaxation(whole_);
    descend(relaxation, whole_.items, {true, std::nullopt, kRootWork}, stopper_);
    no_straddler_bound_ = Certificate(relaxation, whole_.items).least_cost();
    Partition partition = whole_.partition(round_fractions(whole_), whole_.items.size());
    improve(job_types_, whole_, partition, stopper_);
    incumbent_.raise_bound(no_straddler_bound_);  // f bounds schedules with a straddler too.
    incumbent_.offer(std::move(partition));
  }

  Straddlers screen() {
    if (whole_.capacity == 0 || whole_.capacity == job_types_.total_time()) return {};
    if (!filled_) {
      filled_ = whole_;
      filled_->fills_capacity = true;
      double load = 0;
      for (const Item& item : whole_.items)
        load += item.fraction * static_cast<double>(item.count * item.p);
      const bool far = load < 0.99 * static_cast<double>(whole_.capacity);
      if (load + 0.5 < static_cast<double>(whole_.capacity)) {
        descend(Relaxation(*filled_), filled_->items, {far, incumbent_.cost(), kRootWork},
                stopper_);
      }
    }
    const Relaxation relaxation(*filled_);
    return screen_straddlers(*filled_, relaxation, Certificate(relaxation, filled_->items),
                             incumbent_.cost());
  }

  Cost explore_straddlers(const WorkBudget& budget) {
    const Straddlers straddlers = screen();
    Cost least = kCostLimit;
    for (const Straddlers::Candidate& candidate : straddlers.candidates) {
      Cost& bound = straddler_bounds_[straddlers.base.items[candidate.item].type];
      bound = std::max(bound, candidate.bound);
      if (bound < incumbent_.cost() && !incumbent_.stop_reason()) {
        bound =
            std::max(bound, search_.explore(straddlers.base.straddled_by(candidate.item), budget));
      }
      least = std::min(least, bound);
    }
    return least;
  }

  JobTypes job_types_;
  const Stopper& stopper_;
  Incumbent incumbent_;
  BranchAndBound search_;
  Subproblem whole_;
  /// `whole_` for schedules that start at 0, as any with a straddler does.
  std::optional<Subproblem> filled_;
  Cost no_straddler_bound_ = 0;
  std::unordered_map<TypeIndex, Cost> straddler_bounds_;
};

}  // namespace

Cost lower_bound(const Problem& problem) {
  const JobTypes job_types(problem);
  Subproblem whole = Subproblem::whole(job_types);
  const Relaxation relaxation(whole);
  descend(relaxation, whole.items, {true, std::nullopt, kReportWork}, Stopper());
  return Certificate(relaxation, whole.items).least_cost() * job_types.cost_unit();
}

Solution solve(const Problem& problem, const Stopper& stopper,
               const std::function<void(const Progress&)>& on_progress) {
  return Search(problem, stopper, on_progress).run();
}

}  // namespace mega::exact::common
