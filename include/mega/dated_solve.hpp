#pragma once

#include <vector>

#include "mega/dated_problem.hpp"
#include "mega/solve.hpp"

namespace mega {

/// Its `schedule` holds the best row, the first start and the cost.
struct DatedSolution : Solution {
  std::vector<Assignment> assignments;  ///< By start, and then by machine.
};

/// The options to start from for a DatedProblem: more mutation than the paper has. Options that are
/// written out in braces have the paper's rate.
Options dated_options();

inline namespace v1_3 {

/// solve() for a DatedProblem. An unset population is 20n. With one machine, one date, no window
/// and no release time, it is solve() itself.
DatedSolution solve_dated(const DatedProblem& problem, const Options& options = dated_options(),
                          const Hooks& hooks = {});

}  // namespace v1_3
}  // namespace mega
