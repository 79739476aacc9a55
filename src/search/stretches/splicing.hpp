#pragma once

#include <vector>

#include "search/stretches/proposal.hpp"

namespace mega::search {

/// Makes those of one region's proposals that stand up to the true cost, and drops the others.
///
/// Its workers took the other stretches to stand still, but these may have used up the same slack.
/// So each proposal is timed again on the whole machines as they are now. It is made if the
/// objective rises by no more than `tolerance` above the predicted rise, or above 0 if a gain was
/// predicted. Where proposals of several tries want one machine, the best predicted that passes
/// gets it.
///
/// The proposals name positions, so a group's regions must be spliced from the last to the first.
/// Different groups may be spliced at the same time.
void splice(std::vector<Proposal> proposals, const LocalSearch& search, Rate miss_rate,
            Cost tolerance, TimedSchedule& schedule);

}  // namespace mega::search
