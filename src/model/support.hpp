#pragma once

// A bound, a proof or a fast path is only right for the features that it was written and tested
// for. So each states those, and refuses a problem that has any other.

#include <optional>
#include <stdexcept>
#include <string>

#include "mega/general_problem.hpp"

namespace mega {

/// All that the methods for identical machines take. A problem with more is called a plant.
inline constexpr Features kIdenticalMachines{Feature::kOwnDates, Feature::kSeveralMachines};

/// All that the methods for plants take. A new feature belongs here once they are tested with it.
inline constexpr Features kPlants{
    Feature::kOwnDates,       Feature::kSeveralMachines, Feature::kDurationsByMachine,
    Feature::kBarredMachines, Feature::kSetups,          Feature::kAvailability,
    Feature::kLatestEnds};

inline bool is_plant(const GeneralProblem& problem) {
  return !problem.features().within(kIdenticalMachines);
}

inline void require_support(const char* method, Features supported, Features given) {
  if (!given.within(supported))
    throw std::logic_error(std::string(method) + " does not support this problem's features");
}

/// Whether any two machines can exchange their sequences at no cost.
bool has_interchangeable_machines(const GeneralProblem& problem);

/// These jobs on one plain machine, if they have one date, and no window, release or latest end.
std::optional<Problem> as_common_due_date(const std::vector<GeneralJob>& jobs);
/// The same problem as the paper's, if it has no feature.
std::optional<Problem> as_common_due_date(const GeneralProblem& problem);

}  // namespace mega
