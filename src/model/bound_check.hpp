#pragma once

#include <fmt/core.h>

#include "mega/errors.hpp"
#include "mega/problem.hpp"

namespace mega {

/// For a bound on all schedules. Lowering it to the cost instead would turn a fault into a proof.
inline void require_sound(Cost bound, Cost known_cost) {
  if (bound <= known_cost) return;
  throw ValidationError(
      fmt::format("internal error: a lower bound of {} is above a known schedule's cost of {}",
                  bound, known_cost));
}

}  // namespace mega
