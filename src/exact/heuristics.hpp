#pragma once

#include <vector>

#include "exact/subproblem.hpp"
#include "problem/stopper.hpp"

namespace mega::exact {

/// Whole counts for the items' shares. Each rounding error is carried outwards to the next divided
/// item, which keeps the partial loads, and so the cost, close to the relaxation's.
std::vector<Count> round_shares(const Subproblem& subproblem);

/// Local search on the types that `subproblem` divides: one job changes side, or two neighbours
/// swap sides, while that gains and a fixed amount of work lasts.
void improve(const Catalogue& catalogue, const Subproblem& subproblem, Sides& sides,
             const Stopper& stopper);

}  // namespace mega::exact
