#include "exact/exact.hpp"

#include <algorithm>
#include <unordered_map>

#include "exact/descent.hpp"
#include "exact/heuristics.hpp"
#include "exact/straddlers.hpp"
#include "exact/branch_and_bound.hpp"

namespace mega::exact {
namespace {

constexpr std::int64_t kReportWork = 8'000'000;
constexpr std::int64_t kRootWork = 1'000'000'000;

/// Some optimal schedule has a job ending at the due date, or starts at 0 with a straddler. These
/// cases are attempted in rounds of growing effort, so that none that is hard, and no method that
/// does not suit, holds up the rest.
class Search {
 public:
  Search(const Problem& problem, const Stopper& stopper,
         const std::function<void(const Progress&)>& on_progress)
      : catalogue_(problem),
        stopper_(stopper),
        incumbent_(catalogue_, stopper, on_progress),
        tree_(catalogue_, incumbent_, stopper),
        whole_(Subproblem::whole(catalogue_)) {}

  Solution run() {
    open();
    constexpr std::int64_t kMostEffort = std::int64_t{1} << 56;
    for (Effort effort{1 << 15, 0}; !incumbent_.stop_reason();) {
      if (plain_bound_ < incumbent_.cost()) {
        plain_bound_ = std::max(plain_bound_, tree_.attempt(whole_, effort));
      }
      if (incumbent_.stop_reason()) break;
      incumbent_.raise_bound(std::min(plain_bound_, attempt_straddlers(effort)));
      effort.programme = std::min(4 * effort.programme, kMostEffort);
      effort.branching = effort.programme;
    }
    Solution solution = incumbent_.solution();
    solution.nodes = tree_.nodes();
    return solution;
  }

 private:
  void open() {
    const Relaxation relaxation(whole_);
    descend(relaxation, whole_.items, {true, std::nullopt, kRootWork}, stopper_);
    plain_bound_ = Certificate(relaxation, whole_.items).least_cost();
    Sides sides = whole_.sides(round_shares(whole_), whole_.items.size());
    improve(catalogue_, whole_, sides, stopper_);
    incumbent_.raise_bound(plain_bound_);  // f bounds schedules with a straddler too.
    incumbent_.offer(std::move(sides));
  }

  Straddlers screen() {
    if (whole_.room == 0 || whole_.room == catalogue_.total_time()) return {};
    if (!filled_) {
      filled_ = whole_;
      filled_->fills_room = true;
      double load = 0;
      for (const Item& item : whole_.items)
        load += item.share * static_cast<double>(item.count * item.p);
      const bool far = load < 0.99 * static_cast<double>(whole_.room);
      if (load + 0.5 < static_cast<double>(whole_.room)) {
        descend(Relaxation(*filled_), filled_->items, {far, incumbent_.cost(), kRootWork},
                stopper_);
      }
    }
    const Relaxation relaxation(*filled_);
    return screen_straddlers(*filled_, relaxation, Certificate(relaxation, filled_->items),
                             incumbent_.cost());
  }

  Cost attempt_straddlers(const Effort& effort) {
    const Straddlers straddlers = screen();
    Cost least = kCostLimit;
    for (const Straddlers::Candidate& candidate : straddlers.candidates) {
      Cost& bound = straddler_bounds_[straddlers.base.items[candidate.item].type];
      bound = std::max(bound, candidate.bound);
      if (bound < incumbent_.cost() && !incumbent_.stop_reason()) {
        bound =
            std::max(bound, tree_.attempt(straddlers.base.straddled_by(candidate.item), effort));
      }
      least = std::min(least, bound);
    }
    return least;
  }

  Catalogue catalogue_;
  const Stopper& stopper_;
  Incumbent incumbent_;
  Tree tree_;
  Subproblem whole_;
  std::optional<Subproblem> filled_;  ///< The same from time 0, as any straddler needs.
  Cost plain_bound_ = 0;              ///< Of the schedules without a straddler.
  std::unordered_map<TypeIndex, Cost> straddler_bounds_;
};

}  // namespace

Cost lower_bound(const Problem& problem) {
  const Catalogue catalogue(problem);
  Subproblem whole = Subproblem::whole(catalogue);
  const Relaxation relaxation(whole);
  descend(relaxation, whole.items, {true, std::nullopt, kReportWork}, Stopper());
  return Certificate(relaxation, whole.items).least_cost() * catalogue.cost_unit();
}

Solution solve(const Problem& problem, const Stopper& stopper,
               const std::function<void(const Progress&)>& on_progress) {
  return Search(problem, stopper, on_progress).run();
}

}  // namespace mega::exact
