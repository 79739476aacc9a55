#pragma once

#include <cstdint>

#include "mega/problem.hpp"

namespace mega::ga {

/// What evaluation learns of a row.
struct Score {
  Cost cost;
  Time start;               ///< The first on any machine.
  std::uint32_t early = 0;  ///< For a common due date, the jobs that end by it.
};

}  // namespace mega::ga
