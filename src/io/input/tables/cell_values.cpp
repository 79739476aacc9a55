#include "io/input/tables/cell_values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>

#include "io/text/strings.hpp"
#include "io/text/words.hpp"
#include "mega/errors.hpp"

namespace mega {
namespace {

std::size_t bit_of(Unit unit) { return static_cast<std::size_t>(unit); }

/// If there is just one.
std::optional<Unit> only_unit(const std::bitset<16>& units) {
  if (units.count() != 1) return std::nullopt;
  return static_cast<Unit>(std::countr_zero(units.to_ulong()));
}

std::optional<Amount> amount_in(const Heading& heading, const Cell& cell) {
  if (const std::size_t space = is_count(heading.role) ? cell.text.rfind(' ') : std::string::npos;
      space != std::string::npos &&
      is_among(folded(cell.text.substr(space + 1)), "pc* piece* ea unit* stk* stuck"))
    return Amount::parse(std::string_view(cell.text).substr(0, space));
  return Amount::parse(cell.text, heading.unit == Unit::kMinute && !is_date(heading.role)
                                      ? Unit::kMinute
                                      : Unit::kHour);
}

std::optional<Unit> unit_of(const Heading& heading, const Amount& amount,
                            const Amount::Term& term) {
  if (is_count(heading.role)) return std::nullopt;
  const std::optional<Unit> own = is_rate(heading.role) ? amount.per : term.unit;
  return own ? own : heading.unit;
}

/// Digits with at most a point, which has one reading, under a heading without a unit. Large files
/// are made of these, and need nothing of what follows.
std::optional<Decimal> plain_number(const Heading& heading, const Cell& cell) {
  const std::string& text = cell.text;
  const auto is_plain = [](char c) { return is_digit(c) || c == '.'; };
  if (heading.unit || is_date(heading.role) || !std::ranges::all_of(text, is_plain) ||
      (text.size() > 4 && text[text.size() - 4] == '.'))
    return std::nullopt;
  return Decimal::parse(text);
}

double roughly(std::string_view number) {
  double value = 0;
  std::from_chars(number.begin() + (number.starts_with('+') ? 1 : 0), number.end(), value);
  return value;
}

Decimal in_range(const std::optional<Decimal>& value, Role role, const Cell& cell) {
  if (!value) throw InputError(too_many_digits(role_words(role), cell.text));
  return *value;
}

}  // namespace

double CellValues::observe(const Heading& heading, const Cell& cell) {
  Seen& seen = seen_[heading.role];
  if ((heading.role == Role::kP || heading.role == Role::kSpeed) && heading.unit)
    heading_unit_ = heading.unit;
  if (const std::optional<Decimal> plain = plain_number(heading, cell)) {
    const double number = plain->value();
    saw_point_ |= cell.kind != Cell::kNumber && cell.text.find('.') != std::string::npos;
    seen.bare = true;
    seen.add(number);
    return number;
  }
  const std::optional<Amount> amount = amount_in(heading, cell);
  if (is_date(heading.role)) dates_.observe(heading, cell, amount);
  if (!amount) return NAN;
  double total = 0;
  for (const Amount::Term& term : amount->terms) {
    const CellNumber& number = term.number;
    if (!is_date(heading.role) && cell.kind != Cell::kNumber && !amount->is_clock) {
      saw_point_ |= !number.with_comma;
      saw_comma_ |= !number.with_point;
    }
    const std::optional<Unit> unit = unit_of(heading, *amount, term);
    if (unit) seen.units.set(bit_of(*unit));
    seen.bare |= !unit && !amount->is_dash;
    const bool with_comma = saw_comma_ && number.with_comma && cell.kind != Cell::kNumber;
    const Moment seconds =
        unit && !is_rate(heading.role) ? timeline_.calendar.seconds_in(*unit).value_or(1) : 1;
    total +=
        roughly(with_comma ? *number.with_comma : number.reading()) * static_cast<double>(seconds);
  }
  seen.add(roughly(amount->terms.front().number.reading()));
  return total;
}

void CellValues::settle_unit() {
  std::optional<Unit>& unit = timeline_.unit;
  const Seen& p = seen_[Role::kP];
  dates_.set_work(p.sum);
  if (unit && heading_unit_ && unit != heading_unit_) {
    throw InputError(
        fmt::format("the header has the durations in {}s, and --unit (instance.unit) in {}s",
                    unit_name(*heading_unit_), unit_name(*unit)));
  }
  if (!unit) unit = heading_unit_;
  if (!unit && p.units.any() && !p.bare) {
    unit = only_unit(p.units).value_or(Unit::kMinute);
    notes_.note(fmt::format("times are in {}s, by the durations' cells", unit_name(*unit)));
  }
  if (!unit && p.units.none() && !timeline_.has_dates()) assume_unit();
}

/// Where all other columns agree on one, there is nothing to convert if the durations share it.
void CellValues::assume_unit() {
  std::bitset<16> others;
  bool of_a_rate = false;
  for (const Role role : kUsedRoles) {
    others |= seen_[role].units;
    of_a_rate |= is_rate(role) && seen_[role].units.any();
  }
  timeline_.unit = only_unit(others);
  if (!timeline_.unit) return;
  notes_.add(
      {fmt::format("the durations have no unit, and are taken as {}s like the other columns; "
                   "if that is wrong, give it with --unit",
                   unit_name(*timeline_.unit)),
       of_a_rate});
}

Decimal CellValues::value(const Heading& heading, const Cell& cell) {
  if (const std::optional<Decimal> plain = plain_number(heading, cell)) return *plain;
  const Role role = heading.role;
  if (cell.kind == Cell::kUncalculated) {
    refuse_cell(role, cell,
                "is a formula without a stored value; recalculate the workbook in a spreadsheet "
                "program, and save it");
  }
  const std::optional<Amount> written = amount_in(heading, cell);
  if (is_date(role)) {
    if (const std::optional<Decimal> time = dates_.time(heading, cell, written, timeline_))
      return *time;
  }
  const bool fits = written && (is_rate(role) ? !written->terms.front().unit : !written->per) &&
                    (!is_count(role) || written->is_bare());
  if (!fits)
    throw InputError(fmt::format("{} is not a number: {}", role_words(role), cited(cell.text)));
  return amount(heading, *written, cell);
}

Decimal CellValues::value_of(std::string_view what, const Heading& heading, const Cell& cell,
                             const std::function<std::string()>& place) try {
  return value(heading, cell);
} catch (const InputError& error) {
  std::string cause = error.what();
  if (const std::string_view subject = role_words(heading.role); cause.starts_with(subject))
    cause.replace(0, subject.size(), what);
  throw InputError(fmt::format("{}: {}", place(), cause));
}

Decimal CellValues::amount(const Heading& heading, const Amount& written, const Cell& cell) {
  const Role role = heading.role;
  if (heading.per_time && heading.unit && !is_rate(role) && !is_count(role))
    refuse_cell(role, cell, "is a speed by its header, and a time is needed");
  if (written.is_dash) notes_.note(fmt::format("a dash for {} is read as 0", role_words(role)));
  if (heading.unit == Unit::kMinute && !is_date(role) && !is_count(role) &&
      std::ranges::count(cell.text, ':') == 1)
    notes_.note(fmt::format("{} is in minutes by its header, so 1:30 is a minute and a half",
                            role_words(role)));
  Decimal total;
  for (const Amount::Term& term : written.terms) {
    const Decimal part =
        converted(role, number(role, term.number, cell), unit_of(heading, written, term));
    total = written.terms.size() == 1 ? part : in_range(sum(total, part), role, cell);
  }
  if (total.digits >= 0) return total;
  constexpr double kNoise = 1e-12;
  if (total.value() > -kNoise) {
    notes_.note(fmt::format("{} is rounded to 0 where it is below 0 by less than {}",
                            role_words(role), kNoise));
    return {};
  }
  if (is_date(role)) refuse_cell(role, cell, "is not a time from the start, 0 or more");
  throw InputError(fmt::format("{} is negative: {}", role_words(role), printable(cell.text)));
}

/// The file's other numbers decide between two readings. With none that do, a point is a decimal
/// point, except among semicolons.
Decimal CellValues::number(Role role, const CellNumber& written, const Cell& cell) {
  std::string spelling = written.reading();
  if (written.is_ambiguous() && cell.kind != Cell::kNumber) {
    if (saw_point_ != saw_comma_) {
      spelling = saw_point_ ? *written.with_point : *written.with_comma;
    } else if (saw_comma_ || semicolons_ || cell.text.find(',') != std::string::npos) {
      throw InputError(fmt::format(
          "{} is ambiguous: {} could be {} or {}; write it without a thousands separator, or with "
          "one more decimal",
          role_words(role), cited(cell.text), *written.with_point, *written.with_comma));
    }
  }
  if (const std::optional<Decimal> exact = Decimal::parse(spelling)) return *exact;
  notes_.note("numbers of more than 18 digits are rounded to that many");
  return in_range(Decimal::parse_nearest(spelling), role, cell);
}

Decimal CellValues::converted(Role role, const Decimal& value, std::optional<Unit> unit) {
  if (!unit || unit == timeline_.unit) return value;
  const Decimal factor = is_rate(role) ? timeline_.per(*unit) : timeline_.length_of(*unit);
  return in_range(product(value, factor), role, {value.text()});
}

std::string CellValues::unit_words(Role role) const {
  const Seen& seen = seen_[role];
  if (dates_.has_dates(role)) return " as dates";
  if (!is_number(role) || is_count(role)) return "";
  const std::optional<Unit> own = seen.bare ? std::nullopt : only_unit(seen.units);
  const std::optional<Unit> unit = own ? own : timeline_.unit;
  if (!unit) return "";
  return is_rate(role) ? fmt::format(" per {}", unit_name(*unit))
                       : fmt::format(" in {}s", unit_name(*unit));
}

Notes CellValues::notes() const {
  Notes notes = notes_;
  notes.add_all(dates_.notes(timeline_));
  if (!timeline_.unit) return notes;
  const Unit own = *timeline_.unit;
  std::bitset<16> converted;
  Mentions roles;
  for (const Role role : kUsedRoles) {
    std::bitset<16> others = seen_[role].units;
    converted |= others.reset(bit_of(own));
    if (others.any()) roles.add([&] { return std::string(role_words(role)); });
  }
  if (roles) notes.note(fmt::format("converted to {}s: {}", unit_name(own), roles.text()));
  if (converted.any() || timeline_.has_dates()) converted.set(bit_of(own));
  for (const Unit unit : {Unit::kDay, Unit::kWeek}) {
    if (!converted[bit_of(unit)]) continue;
    const std::string hours = Decimal::fraction(*timeline_.calendar.seconds_in(unit), 3600).text();
    notes.add(
        {timeline_.calendar.works_all_week()
             ? fmt::format("a {0} is taken as {1} hours; --hours makes it a working {0}",
                           unit_name(unit), hours)
             : fmt::format("a {0} is taken as a working {0} of {1} hours", unit_name(unit), hours),
         timeline_.calendar.works_all_week()});
  }
  return notes;
}

}  // namespace mega
