#pragma once

#include <vector>

#include "exact/common_due_date/subproblem.hpp"
#include "model/stopper.hpp"

namespace mega::exact::common {

/// Rounds the items' fractions to early counts. Each rounding error is carried outwards to the next
/// fractional item, which keeps the partial loads, and so the cost, close to the relaxation's.
std::vector<Count> round_fractions(const Subproblem& subproblem);

/// Local search on the types that are fractional in `subproblem`: one job changes side, or two jobs
/// of neighbouring types swap sides. It ends at a local optimum or after a fixed amount of work.
void improve(const JobTypes& job_types, const Subproblem& subproblem, Partition& partition,
             const Stopper& stopper);

}  // namespace mega::exact::common
