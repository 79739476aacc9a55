#include "io/config/calendar_settings.hpp"

#include <fmt/core.h>

#include "io/text/strings.hpp"
#include "io/text/words.hpp"
#include "mega/errors.hpp"

namespace mega {
namespace {

/// Its midnight, and any time of day.
std::pair<Moment, std::optional<Moment>> date_in(std::string_view text,
                                                 std::optional<DateOrder> order) {
  const std::optional<WrittenDate> date = WrittenDate::parse(trimmed(text));
  const std::optional<Moment> day = date && !date->has_zone ? date->day(order) : std::nullopt;
  if (day) return {*day, date->time};
  throw InputError(
      fmt::format("{} is {}; write it as 2026-12-18 or 2026-12-18 08:00", cited(text),
                  date && date->is_ambiguous() ? "ambiguous" : "no date without a time zone"));
}

/// Each entry is a day, or a range such as 2026-12-24..2026-12-31.
std::vector<Moment> closed_days(const std::vector<std::string>& entries,
                                std::optional<DateOrder> order) {
  constexpr std::size_t kMostDays = 100'000;
  std::vector<Moment> days;
  for (const std::string_view entry : entries) {
    const std::size_t dots = entry.rfind("..");
    const auto [first, first_time] = date_in(entry.substr(0, dots), order);
    const auto [last, last_time] =
        date_in(dots == std::string_view::npos ? entry : entry.substr(dots + 2), order);
    if (first_time.value_or(0) + last_time.value_or(0) > 0)
      throw InputError(cited(entry) + " has a time, and only whole days are closed");
    if (last < first) throw InputError(cited(entry) + " ends before it begins");
    for (Moment day = first; day <= last; day += kDaySeconds) {
      if (days.size() == kMostDays)
        throw InputError(fmt::format("more days than the limit of {}", kMostDays));
      days.push_back(day);
    }
  }
  return days;
}

}  // namespace

Timeline read_timeline(const CalendarSettings& given, const Settings& settings) {
  const auto with_place = [&](const char* key, auto read) {
    const Setting* const setting = settings.find(key);
    try {
      if (setting != nullptr) read();
    } catch (const InputError& error) {
      setting->fail(fmt::format("{}: {}", key, error.what()));
    }
  };
  std::optional<Unit> unit;
  std::optional<Moment> from;
  WorkingHours hours;
  std::vector<Moment> closed;
  with_place("instance.unit", [&] {
    unit = unit_named(folded(trimmed(*given.unit)));
    if (unit.value_or(Unit::kYear) > Unit::kWeek)
      throw InputError(cited(*given.unit) + " is none of s, min, h, day and week");
  });
  with_place("calendar.from", [&] {
    const auto [day, time] = date_in(*given.from, given.date_order);
    from = day + time.value_or(0);
  });
  with_place("calendar.hours", [&] { hours = WorkingHours(*given.hours); });
  with_place("calendar.closed", [&] {
    if (!from) throw InputError("closed days need --from (calendar.from)");
    closed = closed_days(*given.closed, given.date_order);
  });
  return {unit, {from, std::move(hours), std::move(closed)}};
}

}  // namespace mega
