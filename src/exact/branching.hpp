#pragma once

#include <array>
#include <vector>

#include "exact/relaxation.hpp"

namespace mega::exact {

/// Splits a subproblem in two, where its relaxation strays furthest from a real schedule. The more
/// promising part comes first.
std::array<std::vector<CountRange>, 2> branch(const Subproblem& subproblem,
                                              const Relaxation& relaxation);

}  // namespace mega::exact
