#pragma once

#include <vector>

#include "mega/dated_solve.hpp"
#include "mega/general_problem.hpp"

namespace mega {

/// Where no schedule was found that meets the latest ends, it holds the one that misses them by
/// least, with that one's cost.
struct GeneralSolution : DatedSolution {
  Time miss = 0;  ///< By how much its jobs pass their latest ends, in all.
  /// Jobs whose latest ends no schedule can meet together. Empty unless that is proven.
  std::vector<JobIndex> conflict{};

  [[nodiscard]] bool feasible() const { return miss == 0; }
  // NOLINTNEXTLINE(bugprone-derived-method-shadowing-base-method): Solution has no virtual methods.
  [[nodiscard]] bool optimal() const { return feasible() && Solution::optimal(); }
};

/// The options to start from for a GeneralProblem: more mutation than the paper has. Options that
/// are written out in braces have the paper's rate.
Options general_options();

inline namespace v1_3 {

/// solve() for a GeneralProblem. An unset population is 20n. With one machine, one date and no
/// other feature, it is solve() itself. Progress::best is a score, and Progress::mean is infinite
/// while any member has a miss.
GeneralSolution solve_general(const GeneralProblem& problem,
                              const Options& options = general_options(), const Hooks& hooks = {});

}  // namespace v1_3
}  // namespace mega
