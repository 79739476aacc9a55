#pragma once

#include <array>
#include <vector>

#include "exact/common_due_date/relaxation.hpp"

namespace mega::exact::common {

/// Splits a subproblem in two on the item whose cost the relaxation underestimates most. Each part
/// is a range of early counts for every item, and the part nearer the relaxation's point is first.
std::array<std::vector<CountRange>, 2> branch(const Subproblem& subproblem,
                                              const Relaxation& relaxation);

}  // namespace mega::exact::common
