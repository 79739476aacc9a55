#pragma once

#include <vector>

#include "mega/options.hpp"
#include "mega/problem.hpp"

namespace mega {

/// The order in which jobs run on each side of the due date. It never changes, which turns the
/// V-shape sort into two stream compactions. Ties go to the lower job number.
struct RatioOrders {
  explicit RatioOrders(const Problem& problem);

  std::vector<Gene> early;  ///< Falling p/α.
  std::vector<Gene> tardy;  ///< Rising p/β.
};

}  // namespace mega
