#pragma once

#include <string_view>

#include "mega/errors.hpp"
#include "mega/options.hpp"
#include "mega/problem.hpp"
#include "mega/solution.hpp"

namespace mega {

// The functions that take Options are in this namespace, so that the library can tell them from
// those of programs that were built before GaOptions had `stretches`. Callers never name it.
inline namespace v1_3 {

/// Runs MEGA or the exact search. A stop request returns the best schedule so far.
/// Throws InputError, UnavailableError or ValidationError. Safe to call from several threads.
Solution solve(const Problem& problem, const Options& options = {}, const Hooks& hooks = {});

}  // namespace v1_3

std::string_view version();

}  // namespace mega
