#pragma once

#include <functional>

#include "mega/problem.hpp"
#include "mega/solution.hpp"
#include "problem/stopper.hpp"

namespace mega::exact {

/// The convex bound after a fixed amount of work, so the same on every run.
Cost lower_bound(const Problem& problem);

/// Searches until the schedule is proven optimal or `stopper` has a reason. The bound is valid
/// either way.
Solution solve(const Problem& problem, const Stopper& stopper,
               const std::function<void(const Progress&)>& on_progress = {});

}  // namespace mega::exact
