#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "exact/common_due_date/relaxation.hpp"
#include "model/stopper.hpp"

namespace mega::exact::common {

struct DescentLimits {
  bool cold_start = false;        ///< There are no earlier fractions to start from.
  std::optional<Cost> incumbent;  ///< Accuracy matters only in proportion to the gap to it.
  std::int64_t work = 0;          ///< One unit is one piece visited once.
};

/// Moves the items' fractions towards the relaxation's minimum, in floating point. Nothing is
/// proven here: poor fractions give a weak certificate, never a wrong one. Returns the work done.
std::int64_t descend(const Relaxation& relaxation, std::span<Item> items,
                     const DescentLimits& limits, const Stopper& stopper);

}  // namespace mega::exact::common
