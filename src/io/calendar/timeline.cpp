#include "io/calendar/timeline.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "mega/errors.hpp"

namespace mega {

Moment Timeline::seconds_in(std::optional<Unit> any) const {
  if (!any) {
    throw InputError(
        "the durations' unit is needed; give it in their header, as in \"Duration (min)\", or with "
        "--unit min (instance.unit in a config)");
  }
  if (const std::optional<Moment> seconds = calendar.seconds_in(*any)) return *seconds;
  throw InputError(fmt::format("{}s are not converted; use seconds, minutes, hours, days or weeks",
                               unit_name(*any)));
}

Decimal Timeline::length_of(Unit other) const {
  return other == unit ? Decimal{1} : Decimal::fraction(seconds_in(other), seconds_in(unit));
}

Decimal Timeline::per(Unit other) const {
  return other == unit ? Decimal{1} : Decimal::fraction(seconds_in(unit), seconds_in(other));
}

Decimal Timeline::time_of(Moment moment) const {
  if (!has_dates()) {
    throw InputError(
        "dates need the moment when the plan starts; give it as --from \"2026-12-18 08:00\" "
        "(calendar.from in a config)");
  }
  return product({calendar.working_time(moment)}, length_of(Unit::kSecond)).value();
}

Moment Timeline::seconds(const Decimal& time) const {
  constexpr double kBeyondAnyDate = 1e13;
  const double exact = time.value() * static_cast<double>(seconds_in(unit));
  return std::llround(std::clamp(exact, -kBeyondAnyDate, kBeyondAnyDate));
}

}  // namespace mega
