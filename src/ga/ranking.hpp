#pragma once

#include <cstdint>

#include "mega/problem.hpp"
#include "model/portable.hpp"

namespace mega::ga {

/// An individual as replacement sees it; rows never move. On a little-endian machine the fields
/// read as one 128-bit sort key.
struct alignas(16) Member {
  std::uint32_t slot;  ///< Its row in the pool. For a child not yet merged, its number.
  std::uint32_t fingerprint;
  Cost cost;
};

MEGA_PORTABLE bool is_copy(const Member& a, const Member& b) {
  return a.cost == b.cost && a.fingerprint == b.fingerprint;
}

/// The order of a population. Copies tie, and then the older comes first.
MEGA_PORTABLE bool ranks_before(const Member& a, const Member& b) {
  return a.cost < b.cost || (a.cost == b.cost && a.fingerprint < b.fingerprint);
}

/// Chooses survivors from the merged ranking of parents and children. A candidate is "preferred"
/// unless it is a copy of the one before it; with Duplicates::kKeep all are. The population is
/// filled with the best preferred candidates, and with the best others only if those are too few.
/// Survivors stay in rank order, so the next replacement sorts the children alone.
struct Quota {
  std::uint32_t preferred;
  std::uint32_t others;

  [[nodiscard]] static MEGA_PORTABLE Quota of(std::uint32_t places,
                                              std::uint32_t preferred_candidates) {
    const std::uint32_t taken = places < preferred_candidates ? places : preferred_candidates;
    return {taken, places - taken};
  }

  [[nodiscard]] MEGA_PORTABLE std::uint32_t survivors_before(std::uint32_t rank,
                                                             std::uint32_t preferred_before) const {
    const std::uint32_t others_before = rank - preferred_before;
    return (preferred_before < preferred ? preferred_before : preferred) +
           (others_before < others ? others_before : others);
  }

  [[nodiscard]] MEGA_PORTABLE bool admits(std::uint32_t rank, std::uint32_t preferred_before,
                                          bool is_preferred) const {
    return is_preferred ? preferred_before < preferred : rank - preferred_before < others;
  }
};

}  // namespace mega::ga
