#pragma once

#include <string_view>

#include "mega/errors.hpp"
#include "mega/options.hpp"
#include "mega/problem.hpp"
#include "mega/solution.hpp"

namespace mega {

/// Runs MEGA or the exact search. A stop request returns the best schedule so far.
/// Throws InputError, UnavailableError or ValidationError. Safe to call from several threads.
Solution solve(const Problem& problem, const Options& options = {}, const Hooks& hooks = {});

std::string_view version();

}  // namespace mega
