#pragma once

#include <cstddef>

#include "mega/general_problem.hpp"
#include "mega/options.hpp"

namespace mega {

/// `options` with the population and the generations set for n jobs.
/// Throws InputError, naming the option, for a value out of range.
Options with_defaults(Options options, std::size_t n);
/// The same for a GeneralProblem.
Options with_general_defaults(Options options, const GeneralProblem& problem);

}  // namespace mega
