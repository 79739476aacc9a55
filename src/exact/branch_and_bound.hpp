#pragma once

#include <cstdint>
#include <optional>

#include "exact/certificate.hpp"
#include "exact/incumbent.hpp"

namespace mega::exact {

/// The work that one attempt at a subproblem may spend on each method.
struct Effort {
  std::int64_t programme;
  std::int64_t branching;
};

/// Attempts to close subproblems: bound, fix, run the dynamic programme, then branch depth first.
class Tree {
 public:
  Tree(const Catalogue& catalogue, Incumbent& incumbent, const Stopper& stopper)
      : types_(catalogue.types().size()), incumbent_(incumbent), stopper_(stopper) {}

  /// Improves the incumbent where it can. Returns a bound on the subproblem's schedules that beat
  /// the incumbent; it is closed when that is the incumbent's cost or more.
  Cost attempt(std::optional<Subproblem> subproblem, const Effort& effort);

  [[nodiscard]] std::uint64_t nodes() const { return nodes_; }

 private:
  /// Returns the bound, and leaves `node` empty if that closes it.
  Cost bound_and_fix(std::optional<Subproblem>& node, std::int64_t work);
  Cost tabulate(Subproblem node, std::int64_t work);
  Cost branch_on(const Subproblem& node, Cost bound, std::size_t held_items);

  std::size_t types_;
  Incumbent& incumbent_;
  const Stopper& stopper_;
  std::int64_t work_left_ = 0;
  std::uint64_t nodes_ = 0;
};

}  // namespace mega::exact
