#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "exact/certificate.hpp"
#include "problem/stopper.hpp"

namespace mega::exact {

/// The programme lists a straddler's positions one by one, and needs it first in both orders: its
/// relaxation must have this steepness.
inline constexpr Time kMostListedPositions = 1 << 14;

struct ProgrammeResult {
  std::optional<std::vector<Count>> early;  ///< For each item, if a schedule beat the incumbent.
  Cost least_unseen;                        ///< A bound on what it had to leave out.
  std::int64_t work;
};

/// A dynamic programme over the items from the due date outwards, pruned by the certificate.
///
/// A state is the early load, and the counts of those items whose place on the tardy side lies
/// beyond an item still to come. Where one order sorts both sides there are none, and ties, which
/// multiply a search tree, merge instead. Undecided jobs lie near a monotone curve in (α/p, β/p),
/// so elsewhere there are few. When the states outgrow `work`, it goes on as a beam search.
ProgrammeResult run_programme(const Subproblem& subproblem, const Relaxation& relaxation,
                              const Certificate& certificate, Cost incumbent, std::int64_t work,
                              const Stopper& stopper);

}  // namespace mega::exact
