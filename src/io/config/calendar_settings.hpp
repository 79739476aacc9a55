#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/config/settings.hpp"
#include "io/input/tables/read_options.hpp"

namespace mega {

/// The keys that give times their meaning, as the user wrote them.
struct CalendarSettings {
  std::optional<std::string> unit;
  std::optional<std::string> from;
  std::optional<std::string> hours;
  std::optional<std::vector<std::string>> closed;
  std::optional<DateOrder> date_order;
};

/// Throws InputError at the place that `settings` has for the key.
Timeline read_timeline(const CalendarSettings& given, const Settings& settings);

}  // namespace mega
