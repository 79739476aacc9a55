#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "input/job_list.hpp"
#include "mega/problem.hpp"

namespace mega {

/// A problem in whole numbers, and the way back to the user's names and units.
struct Instance {
  Problem problem;
  JobNames names;
  std::string source;
  int time_places = 0;
  int rate_places = 0;

  [[nodiscard]] Decimal time(Time value) const { return {value, time_places}; }
  [[nodiscard]] Decimal rate(Rate value) const { return {value, rate_places}; }
  [[nodiscard]] Decimal cost(Cost value) const { return {value, time_places + rate_places}; }
  /// Tells apart any two instances that a run could tell apart.
  [[nodiscard]] std::uint64_t digest() const;
};

/// `h` or `due_date` if one is given, and else the list's own due date. Times get at least
/// `least_time_places` decimals. Throws InputError.
Instance make_instance(const JobList& list, const std::optional<Decimal>& h,
                       const std::optional<Decimal>& due_date, int least_time_places = 0);

}  // namespace mega
