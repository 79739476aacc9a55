#include "io/input/tables/date_cells.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/text/strings.hpp"
#include "io/text/words.hpp"
#include "mega/errors.hpp"

namespace mega {
namespace {

bool is_bare(const Heading& heading, const std::optional<Amount>& amount) {
  return amount && amount->is_bare() && !amount->is_dash && !heading.unit;
}

double bare_number(const Amount& amount) {
  return Decimal::parse_nearest(amount.terms.front().number.reading()).value_or(Decimal{}).value();
}

}  // namespace

void refuse_cell(Role role, const Cell& cell, std::string_view cause) {
  throw InputError(fmt::format("{} {} {}", role_words(role), cited(cell.text), cause));
}

void DateCells::observe(const Heading& heading, const Cell& cell,
                        const std::optional<Amount>& amount) {
  Seen& seen = seen_[heading.role];
  if (is_bare(heading, amount)) {
    seen.least = std::min(seen.least, bare_number(*amount));
    seen.most = std::max(seen.most, bare_number(*amount));
    seen.all_compact = seen.all_compact && seen.least > 19'900'000 && seen.most < 21'000'000 &&
                       WrittenDate::parse(cell.text);
  }
  if (amount) return;
  const std::optional<WrittenDate> written = WrittenDate::parse(cell.text);
  seen.dates |= written || parse_time_of_day(folded(cell.text));
  if (!written) return;
  ++(written->time.value_or(0) == 0 ? seen.midnights : seen.times_of_day);
  if (!shown_order_) shown_order_ = written->shown_order();
}

std::optional<Decimal> DateCells::time(const Heading& heading, const Cell& cell,
                                       const std::optional<Amount>& amount,
                                       const Timeline& timeline) {
  const Role role = heading.role;
  const bool may_be_date = timeline.has_dates() && is_bare(heading, amount);
  if (const auto written = !amount || may_be_date ? WrittenDate::parse(cell.text) : std::nullopt) {
    if (amount)
      notes_.note(fmt::format("{} is a date where it has the form 20261218", role_words(role)));
    return date(heading, *written, cell, timeline);
  }
  if (may_be_date && are_serials(role, timeline)) {
    const Moment moment = moment_of_serial(bare_number(*amount));
    const Moment day = midnight_of(moment);
    notes_.warn(fmt::format("{} {} is read as a sheet's number for a date", role_words(role),
                            seen_[role].least));
    return date(heading, {day, day, moment == day ? std::nullopt : std::optional(moment - day)},
                cell, timeline);
  }
  if (is_bare(heading, amount) && seen_[role].dates)
    notes_.warn(fmt::format("{} is mostly a date, but counts from time 0 where it is a bare number",
                            role_words(role)));

  const std::optional<Moment> of_day =
      amount && !amount->is_clock ? std::nullopt : parse_time_of_day(folded(cell.text));
  if (of_day && timeline.has_dates() && !heading.unit) {
    notes_.note(fmt::format("{} is a time of day on the plan's first day where it has no date",
                            role_words(role)));
    return timeline.time_of(midnight_of(*timeline.calendar.from()) + *of_day);
  }
  if (!amount) refuse_cell(role, cell, "is not a time from the start, nor a date with its year");
  if (amount->is_clock && !heading.unit)
    notes_.warn(
        fmt::format("{} counts hours from time 0; with --from, one below 24:00 is a time of day",
                    role_words(role)));
  return std::nullopt;
}

Decimal DateCells::date(const Heading& heading, const WrittenDate& written, const Cell& cell,
                        const Timeline& timeline) {
  const Role role = heading.role;
  const std::optional<DateOrder> order = given_order_         ? given_order_
                                         : heading.date_order ? heading.date_order
                                                              : shown_order_;
  const std::optional<Moment> day = written.day(order);
  if (!day) {
    refuse_cell(
        role, cell,
        order ? fmt::format("does not have the {} first, as the other dates do",
                            order == DateOrder::kDayFirst ? "day" : "month")
              : "may have the day or the month first; say which with --date-order dmy or mdy");
  }
  if (written.is_ambiguous())
    notes_.note(fmt::format("dates are read with the {} first",
                            order == DateOrder::kDayFirst ? "day" : "month"));
  if (written.has_zone)
    notes_.warn("time zones are ignored: every time is taken as it stands on the clock");

  // Programs write a date alone as its midnight. One rush order with a time does not change that.
  const Seen& seen = seen_[role];
  const bool alone =
      !written.time || (written.time == 0 && seen.dates && seen.midnights >= seen.times_of_day);
  if (role != Role::kDue && role != Role::kLatestEnd)
    return timeline.time_of(*day + written.time.value_or(0));
  if (written.time == 0 && seen.times_of_day > 0) {
    notes_.warn(fmt::format("{} is at 00:00 in {} of {} rows, which is taken as {}",
                            role_words(role), seen.midnights, seen.midnights + seen.times_of_day,
                            alone ? "a date without a time" : "the start of that day"));
  }
  if (!alone) return timeline.time_of(*day + *written.time);
  const Decimal time = timeline.time_of(timeline.calendar.end_of_day(*day));
  notes_.note(fmt::format(
      "a due date {} is the end of that working day",
      written.time && seen.times_of_day == 0 ? "at 00:00, as all are," : "without a time"));
  return time;
}

/// A sheet counts days from 1900. These lie in this century, and far beyond all the work.
bool DateCells::are_serials(Role role, const Timeline& timeline) const {
  constexpr double kSerialOf2000 = 36'526;
  constexpr double kSerialOf2100 = 73'051;
  const Seen& seen = seen_[role];
  if (seen.least > seen.most || seen.least < kSerialOf2000 || seen.most >= kSerialOf2100)
    return false;
  const double from = timeline.has_dates() ? serial_of(*timeline.calendar.from()) : seen.least;
  return seen.least > work_ && std::abs(seen.least - from) < 1000;
}

Notes DateCells::notes(const Timeline& timeline) const {
  Notes notes = notes_;
  for (const Role role : {Role::kDue, Role::kDueFrom, Role::kRelease, Role::kLatestEnd}) {
    const Seen& seen = seen_[role];
    const bool are_compact = seen.least <= seen.most && seen.all_compact;
    if (timeline.has_dates() || !(are_compact || are_serials(role, timeline))) continue;
    notes.warn(
        fmt::format("{} {} looks like {}a date, but is read as a time from the start; if it is a "
                    "date, give --from",
                    role_words(role), seen.least, are_compact ? "" : "a sheet's number for "));
  }
  return notes;
}

}  // namespace mega
