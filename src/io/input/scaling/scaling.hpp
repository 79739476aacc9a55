#pragma once

#include <optional>

#include "io/input/scaling/instance.hpp"

namespace mega {

/// Scales the list to whole numbers, and rounds it if the limits need that. `h` or `due_date`, if
/// one is given, replaces the list's own due dates. Times get at least `least_time_places`
/// decimals. Throws InputError.
Instance make_instance(const JobList& list, const std::optional<Decimal>& h,
                       const std::optional<Decimal>& due_date, std::uint32_t machines = 1,
                       int least_time_places = 0);

}  // namespace mega
