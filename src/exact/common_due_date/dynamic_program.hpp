#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "exact/common_due_date/certificate.hpp"
#include "model/stopper.hpp"

namespace mega::exact::common {

/// The most positions of a straddler that the dynamic program enumerates. It needs the straddler
/// first in both orders, so its relaxation must be made with this as the depth divisor.
inline constexpr Time kMostListedPositions = 1 << 14;

struct DynamicProgramResult {
  std::optional<std::vector<Count>> early;  ///< For each item, if a schedule beat the incumbent.
  Cost bound_on_dropped;  ///< A bound on the states that were dropped for lack of budget.
  std::int64_t work;
};

/// A dynamic program that adds the items from the due date outwards, by falling α/p. It drops every
/// state whose excess over the certificate's bound shows that it cannot beat the incumbent.
///
/// A state is the early load, and the tardy counts of the items that a later item may still precede
/// on the tardy side. If α/p and β/p give the same order there are no such items, and the many tied
/// schedules that would swamp a search tree merge into few states. Otherwise there are usually few,
/// because the items that reduced costs leave open lie near a monotone curve in (α/p, β/p).
///
/// When the states outgrow `work`, it goes on as a beam search.
DynamicProgramResult run_dynamic_program(const Subproblem& subproblem, const Relaxation& relaxation,
                                         const Certificate& certificate, Cost incumbent,
                                         std::int64_t work, const Stopper& stopper);

}  // namespace mega::exact::common
