#include "io/calendar/moment.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <span>
#include <vector>

#include "io/text/strings.hpp"
#include "io/text/words.hpp"

namespace mega {
namespace {

constexpr double kSerialOf1970 = 25'569;

constexpr auto kMonthNames = std::to_array<std::string_view>({
    "january januar janner janvier enero janeiro",
    "february februar fevrier febrero fevereiro",
    "march marz mrz maerz mars marzo marco",
    "april avril abril",
    "may mai mayo maio",
    "june juni juin junio junho",
    "july juli juillet julio julho",
    "august aout agosto",
    "september septembre septiembre setembro",
    "october oktober octobre octubre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dezembro",
});
/// "di" and "do" are German, so Sunday comes last.
constexpr auto kWeekdayNames = std::to_array<std::string_view>({
    "monday montag lundi lunes segunda",
    "tuesday dienstag mardi martes terca",
    "wednesday mittwoch mercredi miercoles quarta",
    "thursday donnerstag jeudi jueves quinta",
    "friday freitag vendredi viernes sexta",
    "saturday samstag samedi sabado",
    "sunday sonntag dimanche domingo",
});
constexpr std::string_view kDateFillers =
    "t at of st nd rd th um den a le er de del la las as feira";

std::optional<int> index_by_start(std::span<const std::string_view> names, std::string_view word) {
  const auto found = std::ranges::find_if(names, [&](std::string_view list) {
    return any_listed(list, [&](std::string_view name) { return name.starts_with(word); });
  });
  return found == names.end() ? std::nullopt : std::optional<int>(found - names.begin());
}

std::string capitalised_start(std::string_view name) {
  return static_cast<char>(name[0] - 'a' + 'A') + std::string(name.substr(1, 2));
}

int number_in(std::string_view digits) { return std::stoi(std::string(digits)); }

std::optional<Moment> civil_day(std::string_view year, int month, int day) {
  using namespace std::chrono;
  if ((year.size() != 2 && year.size() != 4) || month > 12 || day > 31) return std::nullopt;
  const year_month_day date =
      std::chrono::year(number_in(year) + (year.size() == 2 ? 2000 : 0)) / month / day;
  const Moment moment = sys_days(date).time_since_epoch().count() * kDaySeconds;
  return date.ok() && moment >= kFirstMoment ? std::optional(moment) : std::nullopt;
}

std::chrono::year_month_day civil_of(Moment moment) {
  return std::chrono::sys_days(std::chrono::days(midnight_of(moment) / kDaySeconds));
}

/// Where the time of day begins: at the first number that a colon, h, am or pm follows.
std::size_t start_of_time(std::string_view text) {
  for (std::string_view rest = text; !rest.empty();) {
    take_while(rest, [](char c) { return !is_digit(c); });
    const std::size_t start = text.size() - rest.size();
    take_while(rest, is_digit);
    std::string_view after = trimmed(rest);
    if (rest.starts_with(':') || after.starts_with("a.m") || after.starts_with("p.m") ||
        is_among(take_while(after, is_letter), "h am pm uhr"))
      return start;
  }
  return text.size();
}

std::optional<WrittenDate> parse_day(std::string_view text) {
  std::vector<std::string_view> numbers;
  std::optional<int> month;
  char mark = 0;  // After the first number.
  while (!text.empty()) {
    if (const std::string_view digits = take_while(text, is_digit); !digits.empty()) {
      if (numbers.empty() && !text.empty()) mark = text.front();
      if (digits.size() > 8) return std::nullopt;
      numbers.push_back(digits);
    } else if (const std::string_view word = take_while(text, is_letter); !word.empty()) {
      const std::optional<int> named =
          word.size() < 3 ? std::nullopt : index_by_start(kMonthNames, word);
      if (!named && !is_among(word, kDateFillers) && !weekday_named(word)) return std::nullopt;
      if (named) month = *named + 1;  // The last counts, since "mar" is also a Tuesday.
    } else if (std::string_view(" ,./-").find(text.front()) != std::string_view::npos) {
      text.remove_prefix(1);
    } else {
      return std::nullopt;
    }
  }
  if (numbers.size() == 1 && numbers[0].size() == 8 && !month)
    numbers = {numbers[0].substr(0, 4), numbers[0].substr(4, 2), numbers[0].substr(6)};

  WrittenDate date;
  const auto at = [&](std::size_t k) { return number_in(numbers[k]); };
  if (numbers.size() == 2 && month) {
    const std::size_t year = numbers[0].size() == 4 ? 0 : 1;
    date.day_first = date.month_first = civil_day(numbers[year], *month, at(1 - year));
  } else if (numbers.size() == 3 && numbers[0].size() == 4) {
    date.day_first = date.month_first = civil_day(numbers[0], at(1), at(2));
  } else if (numbers.size() == 3 && (mark != '-' || numbers[2].size() == 4)) {  // Not 26-12-18.
    date.day_first = civil_day(numbers[2], at(1), at(0));
    date.month_first = mark == '.' ? date.day_first : civil_day(numbers[2], at(0), at(1));
  }
  return date.day_first || date.month_first ? std::optional(date) : std::nullopt;
}

}  // namespace

std::optional<Moment> parse_time_of_day(std::string_view text) {
  const std::string_view hours = take_while(text, is_digit);
  if (hours.empty() || hours.size() > 2) return std::nullopt;
  Moment hour = number_in(hours);
  Moment seconds = 0;
  for (const Moment worth : {60, 1}) {
    if (text.size() < 2 || (text[0] != ':' && text[0] != 'h') || !is_digit(text[1])) break;
    const std::string_view part = take_while(text = text.substr(1), is_digit);
    if (part.size() != 2 || part[0] > '5') return std::nullopt;
    seconds += worth * number_in(part);
    if (worth == 1 && text.size() > 1 && text[0] == '.' && is_digit(text[1]))
      seconds += take_while(text = text.substr(1), is_digit)[0] >= '5' ? 1 : 0;
  }
  std::string suffix(text);
  std::erase_if(suffix, [](char c) { return c == ' ' || c == '.'; });
  if (suffix == "am" || suffix == "pm") {
    if (hour < 1 || hour > 12) return std::nullopt;
    hour = hour % 12 + (suffix == "pm" ? 12 : 0);
  } else if (!suffix.empty() && !is_among(suffix, "h uhr")) {
    return std::nullopt;
  }
  seconds += 3600 * hour;
  return seconds <= kDaySeconds ? std::optional(seconds) : std::nullopt;
}

std::optional<int> weekday_named(std::string_view word) {
  return word.size() < 2 ? std::nullopt : index_by_start(kWeekdayNames, word);
}

std::optional<WrittenDate> WrittenDate::parse(std::string_view text) {
  const std::string plain = folded(text);
  const std::size_t start = start_of_time(plain);
  std::optional<WrittenDate> date = parse_day(std::string_view(plain).substr(0, start));
  if (!date || start == plain.size()) return date;
  const std::string_view time = std::string_view(plain).substr(start);
  const std::size_t zone = std::min({time.find_first_of("z+-"), time.find("utc"), time.size()});
  const std::string_view offset = time.substr(zone);
  // Without seconds before it, a minus sign is more likely that of a range of times.
  const bool is_zone =
      offset.find_first_not_of("zutc+-:0123456789") == std::string_view::npos &&
      (!offset.starts_with('-') || std::ranges::count(time.substr(0, zone), ':') == 2);
  date->has_zone = !offset.empty();
  date->time = parse_time_of_day(time.substr(0, zone));
  return date->time && is_zone ? date : std::nullopt;
}

std::optional<DateOrder> WrittenDate::shown_order() const {
  if (day_first && month_first) return std::nullopt;
  return day_first ? DateOrder::kDayFirst : DateOrder::kMonthFirst;
}

std::optional<Moment> WrittenDate::day(std::optional<DateOrder> order) const {
  if (order) return order == DateOrder::kDayFirst ? day_first : month_first;
  if (is_ambiguous()) return std::nullopt;
  return day_first ? day_first : month_first;
}

double serial_of(Moment moment) {
  return kSerialOf1970 + static_cast<double>(moment) / kDaySeconds;
}

Moment moment_of_serial(double days) { return std::llround((days - kSerialOf1970) * kDaySeconds); }

Moment midnight_of(Moment moment) {
  return moment - (moment % kDaySeconds + kDaySeconds) % kDaySeconds;
}

int weekday_of(Moment moment) {
  return static_cast<int>(std::chrono::weekday(civil_of(moment)).iso_encoding()) - 1;
}

std::string moment_text(Moment moment) {
  const std::chrono::year_month_day date = civil_of(moment);
  const Moment time = moment - midnight_of(moment);
  return fmt::format("{}-{:02}-{:02} {:02}:{:02}{}", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                     time / 3600, time / 60 % 60,
                     time % 60 == 0 ? "" : fmt::format(":{:02}", time % 60));
}

std::string day_text(Moment moment) {
  const std::chrono::year_month_day date = civil_of(moment);
  return fmt::format("{} {} {}", capitalised_start(kWeekdayNames.at(weekday_of(moment))),
                     static_cast<unsigned>(date.day()),
                     capitalised_start(kMonthNames.at(static_cast<unsigned>(date.month()) - 1)));
}

}  // namespace mega
