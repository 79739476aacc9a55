#pragma once

#include <cstdint>
#include <optional>

#include "exact/common_due_date/certificate.hpp"
#include "exact/common_due_date/incumbent.hpp"

namespace mega::exact::common {

/// How much work one call of explore() may spend on each method.
struct WorkBudget {
  std::int64_t dynamic_program;
  std::int64_t branching;
};

/// Solves subproblems as far as a budget allows: bound, fix by reduced cost, run the dynamic
/// program, then branch depth first.
class BranchAndBound {
 public:
  BranchAndBound(const JobTypes& job_types, Incumbent& incumbent, const Stopper& stopper)
      : types_(job_types.types().size()), incumbent_(incumbent), stopper_(stopper) {}

  /// Improves the incumbent where it can. Returns a bound on the subproblem's schedules that beat
  /// the incumbent; it is closed when that is the incumbent's cost or more.
  Cost explore(std::optional<Subproblem> subproblem, const WorkBudget& budget);

  [[nodiscard]] std::uint64_t nodes() const { return nodes_; }

 private:
  /// Solves the node's relaxation and narrows its items by reduced cost. Returns its bound, and
  /// resets `node` if nothing in it can beat the incumbent.
  Cost bound_and_fix(std::optional<Subproblem>& node, std::int64_t work);
  Cost solve_by_dynamic_program(Subproblem node, std::int64_t work);
  Cost branch_on(const Subproblem& node, Cost bound, std::size_t held_items);

  std::size_t types_;
  Incumbent& incumbent_;
  const Stopper& stopper_;
  std::int64_t work_left_ = 0;
  std::uint64_t nodes_ = 0;
};

}  // namespace mega::exact::common
