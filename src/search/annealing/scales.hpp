#pragma once

#include "mega/general_problem.hpp"

namespace mega::search {

/// A problem's usual sizes, which make the search's settings independent of its units.
struct Scales {
  explicit Scales(const GeneralProblem& problem);

  Time setup = 0;  ///< With its cost as time.
  Rate rate = 1;
  /// A cost shifted right by this is about the time that costs as much.
  unsigned rate_bits = 0;
  Cost job = 1;             ///< What delaying one job by another costs.
  Rate most_miss_rate = 1;  ///< With more, the objective could overflow.
};

}  // namespace mega::search
