#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "exact/general/proofs/context.hpp"
#include "exact/general/relaxations/ascent.hpp"
#include "exact/general/relaxations/network.hpp"

namespace mega::exact::general {

/// Splits the schedules in two by one job's machine or end, and bounds each half with multipliers
/// of its own. It takes the least bounds first, a few at once.
class BranchAndBound {
 public:
  /// The caller may prune `network` between calls.
  BranchAndBound(Context& context, const Network& network, const std::vector<double>& multipliers,
                 const std::vector<double>& metric);

  /// Goes on for about this many nanoseconds of counted work.
  void explore(std::int64_t work);

 private:
  struct Subproblem {
    Cost bound = 0;
    double value = 0;  ///< The bound before rounding, which breaks ties.
    std::vector<Network::Window> windows;
    std::vector<double> multipliers;
  };
  struct Outcome {
    std::vector<Subproblem> children;
    std::vector<Sequences> schedules;
    std::int64_t work = 0;
  };

  [[nodiscard]] Outcome solve(const Subproblem& subproblem, Cost upper) const;
  [[nodiscard]] std::vector<Outcome> solve_all(std::span<const Subproblem> batch) const;

  Context& context_;
  const Network& network_;
  const std::vector<double>& metric_;
  std::vector<Subproblem> open_;  ///< A heap.
};

}  // namespace mega::exact::general
