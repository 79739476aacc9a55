#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>

#include "io/text/decimal.hpp"

namespace mega {

/// The coarsest unit, 1 / (10^places · divisor), in which some numbers are all whole.
struct Grain {
  void add(const Decimal& value) {
    places = std::max(places, value.places);
    if (value.divisor > 1) divisor = std::lcm(divisor, value.divisor);
  }

  int places = 0;
  std::int64_t divisor = 1;
};

}  // namespace mega
