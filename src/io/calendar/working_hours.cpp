#include "io/calendar/working_hours.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bitset>
#include <string>

#include "io/text/strings.hpp"
#include "io/text/words.hpp"
#include "mega/errors.hpp"

namespace mega {
namespace {

using Weekdays = std::bitset<7>;

[[noreturn]] void refuse_hours(const std::string& cause) {
  throw InputError(cause +
                   R"(; write hours such as "Mon-Fri 08:00-12:00, 13:00-17:00; Sat 08:00-12:00")");
}

/// With one space between items, and none within a range.
std::string items_of(std::string_view text) {
  std::string items;
  for (const char c : folded(text)) {
    const bool parts = c == ' ' || c == ',' || c == ';';
    if (c == '-' && items.ends_with(' ')) items.pop_back();
    if (!parts || !(items.empty() || items.ends_with(' ') || items.ends_with('-')))
      items += parts ? ' ' : c;
  }
  return items;
}

Weekdays weekdays_in(std::string_view item) {
  const std::vector<std::string> names = words_of(item);
  const std::optional<int> first = names.empty() ? std::nullopt : weekday_named(names.front());
  const std::optional<int> last = names.empty() ? std::nullopt : weekday_named(names.back());
  if (!first || !last || std::ssize(names) != 1 + std::ranges::count(item, '-') || names.size() > 2)
    refuse_hours(fmt::format("{} is no day of the week, nor a range of them", cited(item)));
  Weekdays days;
  for (int day = *first; !days[*last]; day = (day + 1) % 7) days.set(day);
  return days;
}

Moment start_in_week(const WorkingHours::Shift& shift) {
  return shift.weekday * kDaySeconds + shift.start;
}

}  // namespace

WorkingHours::WorkingHours(std::string_view text) {
  Weekdays days;
  bool days_have_times = true;
  const std::string items = items_of(text);
  for (const std::string_view item : listed_words(items)) {
    if (!is_digit(item.front())) {
      days = (days_have_times ? Weekdays() : days) | weekdays_in(item);
      days_have_times = false;
      continue;
    }
    const std::size_t dash = std::min(item.find('-'), item.size() - 1);
    const std::optional<Moment> start = parse_time_of_day(item.substr(0, dash));
    const std::optional<Moment> end = parse_time_of_day(item.substr(dash + 1));
    if (!start || !end || item[dash] != '-' || start == kDaySeconds || *start % 60 + *end % 60 > 0)
      refuse_hours(fmt::format("{} is no range of hours and minutes", cited(item)));
    // "9-5" would be a night shift of twenty hours.
    if (*end < *start && *start < kDaySeconds / 2 && item.find(':') == std::string_view::npos)
      refuse_hours(fmt::format("{} needs the 24-hour clock", cited(item)));
    for (int day = 0; day < 7; ++day) {
      if (days[day] || days.none())
        shifts_.push_back({day, *start, *end + (*end <= *start ? kDaySeconds : 0)});
    }
    days_have_times = true;
  }
  if (shifts_.empty() || !days_have_times) refuse_hours("the days have no times");

  std::ranges::sort(shifts_, {}, start_in_week);
  Moment free_from = shifts_.back().weekday * kDaySeconds + shifts_.back().end - kWeekSeconds;
  for (const Shift& shift : shifts_) {
    if (start_in_week(shift) < free_from) refuse_hours("two of the shifts overlap");
    free_from = shift.weekday * kDaySeconds + shift.end;
    week_ += shift.end - shift.start;
  }
}

Moment WorkingHours::day() const {
  Weekdays days;
  for (const Shift& shift : shifts_) days.set(shift.weekday);
  return (week_ / static_cast<Moment>(days.count()) + 30) / 60 * 60;
}

Moment WorkingHours::until(Moment moment) const {
  constexpr Moment kEarlyMonday = -3 * kDaySeconds - 10'000 * kWeekSeconds;
  const Moment within = (moment - kEarlyMonday) % kWeekSeconds;
  Moment worked = (moment - kEarlyMonday) / kWeekSeconds * week_;
  for (const Shift& shift : shifts_) {
    // Last week's Sunday night may not be over yet.
    for (const Moment since : {within, within + kWeekSeconds})
      worked += std::clamp<Moment>(since - start_in_week(shift), 0, shift.end - shift.start);
  }
  return worked;
}

}  // namespace mega
