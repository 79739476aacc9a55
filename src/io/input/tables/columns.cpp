#include "io/input/tables/columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "io/text/strings.hpp"
#include "io/text/words.hpp"
#include "mega/errors.hpp"

namespace mega {
namespace {

/// An entry's role, with any unit.
Heading listed_heading(std::string_view entry) {
  Heading heading(entry);
  if (entry == "-") heading.role = Role::kIrrelevant;
  if (heading.key == "speed") heading.role = Role::kSpeed;
  if (entry == "-" || is_used(heading.role)) return heading;
  std::string names;
  for (const Role role : kUsedRoles) names += fmt::format("{}, ", role_name(role));
  throw InputError(
      fmt::format("--columns (instance.columns) has {}; the names are {}and - skips a column",
                  cited(entry), names));
}

void give_role(Heading& heading, const Heading& given) {
  const bool keeps_meaning = heading.role == Role::kState && given.role == Role::kState;
  if (!keeps_meaning)
    heading.trait = given.role >= Role::kStart && given.role != Role::kMachines
                        ? given.trait
                        : ColumnNames::kMayRepeat;
  heading.role = given.role;
  heading.rank = 0;
  heading.is_given = true;
  heading.why_not.clear();
  heading.is_flat = heading.may_be_flat = heading.may_be_result = false;
  heading.per_piece |= given.per_piece;
  if (given.lot > 1) heading.lot = given.lot;
  if (given.unit) std::tie(heading.unit, heading.per_time) = std::tie(given.unit, given.per_time);
}

/// With or without its unit in brackets.
bool is_called(std::string_view header, std::string_view entry) {
  const std::string name = folded(trimmed(entry.substr(entry.find('=') + 1)));
  return folded(header) == name ||
         folded(trimmed(header.substr(0, header.find_first_of("([")))) == name;
}

void refuse_column(Heading& heading, std::string why) {
  heading.role = Role::kNotHonoured;
  heading.why_not = std::move(why);
}

}  // namespace

Columns::Columns(const Row& header) {
  for (const Cell& cell : header) {
    Heading& heading = headings_.emplace_back(cell.text);
    heading.rank += 1;  // After those that the user names.
    offsets_.push_back(cell.offset);
  }
}

Columns Columns::named(const Row& header, std::span<const std::string> entries) {
  Columns columns(header);
  std::vector<Heading*> durations;
  for (const std::string_view entry : entries) {
    if (entry.find('=') == std::string_view::npos)
      throw InputError(fmt::format(
          "--columns (instance.columns) has {} among entries such as p=Duration", cited(entry)));
    const Heading given = listed_heading(trimmed(entry.substr(0, entry.find('='))));
    const auto cell =
        std::ranges::find_if(header, [&](const Cell& one) { return is_called(one.text, entry); });
    if (cell == header.end()) continue;
    Heading& heading = columns.headings_[cell - header.begin()];
    give_role(heading, given);
    if (given.role == Role::kP) durations.push_back(&heading);
  }
  for (Heading* const heading : durations) {
    if (durations.size() > 1)
      heading->machine = trimmed(heading->text.substr(0, heading->text.find('(')));
  }
  columns.choose();
  return columns;
}

Columns Columns::listed(std::span<const std::string> list, const Row& header, std::size_t first) {
  Columns columns(header);
  columns.is_listed_ = true;
  columns.headings_.resize(std::max(header.size(), first + list.size()));
  columns.offsets_.resize(columns.headings_.size());
  for (Heading& heading : std::span(columns.headings_).subspan(first)) {
    if (is_used(heading.role) && heading.role != Role::kId)
      refuse_column(heading, "the list of --columns ends before it");
  }
  for (std::size_t k = 0; k < list.size(); ++k) {
    const Heading given = listed_heading(list[k]);
    give_role(columns.headings_[first + k], given);
    if (!is_used(given.role)) continue;
    if (columns.indices_[given.role]) {
      throw InputError(
          fmt::format("--columns (instance.columns) has {} twice", role_name(given.role)));
    }
    columns.indices_[given.role] = first + k;
  }
  if (!columns.indices_[Role::kP])
    throw InputError("--columns (instance.columns) needs p, the duration");
  return columns;
}

void Columns::choose() {
  indices_ = rivals_ = {};
  const bool has_state = std::ranges::count(headings_, Role::kState, &Heading::role) > 0;
  for (std::size_t column = 0; column < headings_.size(); ++column) {
    Heading& heading = headings_[column];
    if (is_rate(heading.role) && heading.is_flat) {
      if (heading.role == Role::kBeta) flat_beta_ = column;
      refuse_column(heading, "it is a flat fee, and a cost here grows with the time early or late");
    }
    if (heading.role == Role::kStart && heading.trait != ColumnNames::kFixed && !has_state)
      refuse_column(heading, "it is not known to be a release time or a fixed start");
    if (!is_used(heading.role)) continue;
    std::optional<std::size_t>& taken = indices_[heading.role];
    if (!taken || heading.rank < headings_[*taken].rank) {
      taken = column;
      rivals_[heading.role].reset();
    } else if (heading.rank == headings_[*taken].rank && is_number(heading.role) &&
               heading.machine.empty()) {
      rivals_[heading.role] = column;
    }
  }
  if (indices_[Role::kBeta]) indices_[Role::kWeight] = rivals_[Role::kWeight] = std::nullopt;
  if (indices_[Role::kP] || !indices_[Role::kQuantity])
    indices_[Role::kSpeed] = rivals_[Role::kSpeed] = std::nullopt;
}

void Columns::require_complete(const Places& places, bool has_other_beta) const {
  const auto refuse = [&](std::size_t column, const std::string& cause) {
    const std::size_t offset = column < offsets_.size() ? offsets_[column]
                               : offsets_.empty()       ? 0
                                                        : offsets_[0];
    places.fail(offset, fmt::format("{}; {}", cause, columns_advice(header())));
  };
  const auto lacks = [&](Role role) { return !indices_[role]; };
  for (const Role role : kUsedRoles) {
    if (!rivals_[role]) continue;
    refuse(*rivals_[role], fmt::format("the columns {} and {} both give {}", label(*indices_[role]),
                                       label(*rivals_[role]), role_words(role)));
  }
  if (lacks(Role::kP) && lacks(Role::kSpeed))
    refuse(0, "the header has no column for p, the duration");
  if (!lacks(Role::kBeta) || !lacks(Role::kWeight) || has_other_beta) return;
  if (flat_beta_)
    refuse(
        *flat_beta_,
        fmt::format("{} is a flat fee, and the tardiness cost must be for each unit of time late",
                    label(*flat_beta_)));
  if (!lacks(Role::kAlpha))
    refuse(0, "the header has no column for beta, the tardiness cost, and there is no --beta");
}

Row Columns::header() const {
  Row row(headings_.size());
  std::ranges::transform(headings_, row.begin(),
                         [](const Heading& heading) { return Cell{heading.text}; });
  return row;
}

bool Columns::is_read(std::size_t column) const {
  const Heading& heading = headings_[column];
  return is_used(heading.role) &&
         (indices_[heading.role] == column || (heading.role == Role::kState && !is_listed_) ||
          !heading.machine.empty());
}

std::string Columns::label(std::size_t column) const {
  const std::string& text = headings_[column].text;
  return text.empty() ? fmt::format("column {}", column + 1) : cited(text);
}

std::string Columns::as_flag(Role role, Role instead) const {
  if (!is_listed_)
    return fmt::format("--columns \"{}={}\"", role_name(instead), heading(role).text);
  std::string list;
  for (std::size_t column = 0; column < headings_.size(); ++column) {
    const Role own = headings_[column].role;
    list += fmt::format("{},", is_read(column) ? role_name(own == role ? instead : own) : "-");
  }
  return "--columns " + list.substr(0, list.find_last_not_of(",-") + 1);
}

std::string Columns::objection(std::size_t column) const {
  const Heading& heading = headings_[column];
  const Role role = heading.role;
  if (role == Role::kNotHonoured) return ": " + heading.why_not;
  if (!is_used(role) || role == Role::kId || heading.trait == ColumnNames::kMayBeResult) return {};
  if (role == Role::kSpeed && !indices_[Role::kP]) return ": there is no quantity";
  const Role taken = indices_[role] ? role : role == Role::kSpeed ? Role::kP : Role::kBeta;
  return fmt::format(", since {} gives {}; --columns chooses otherwise", label(*indices_[taken]),
                     role_words(taken));
}

std::string Columns::use_of(std::size_t column) const {
  const Heading& heading = headings_[column];
  if (is_read(column))
    return std::string(role_name(heading.role)) +
           (heading.machine.empty() ? "" : " on " + heading.machine);
  if (heading.role == Role::kUnknown) return "UNKNOWN";
  if (!objection(column).empty()) return "NOT HONOURED";
  return heading.why_not.empty() ? "not needed" : heading.why_not;
}

void Columns::add_notes(Notes& notes, std::optional<std::size_t> taken_as_id) const {
  Mentions harmless(Mentions::kAll);
  Mentions unknown(Mentions::kAll);
  for (std::size_t column = 0; column < headings_.size(); ++column) {
    const Heading& heading = headings_[column];
    const Role role = heading.role;
    const auto warn = [&](std::string_view words) {
      notes.warn(fmt::format("the column {} {}", label(column), words));
    };
    const auto with_reason = [&] {
      return label(column) + (heading.why_not.empty() ? "" : " (" + heading.why_not + ')');
    };
    if (is_read(column)) {
      if (is_rate(role) && heading.may_be_result)
        warn(
            "is read as a cost for each unit of time, though it may be a time; --columns settles "
            "it");
      if (is_number(role) && heading.has_unknown_words)
        warn("has words that are not understood; check that its unit is read rightly");
      if (is_rate(role) && heading.may_be_flat)
        warn("is read as a cost for each unit of time, and not as a flat fee");
    } else if (const std::string why = objection(column); !why.empty()) {
      warn("is not honoured" + why);
    } else if (column != taken_as_id && (!heading.text.empty() || !heading.why_not.empty())) {
      (role == Role::kUnknown ? unknown : harmless).add(with_reason);
    }
  }
  if (harmless) notes.note("columns that are ignored: " + harmless.text());
  if (unknown)
    notes.warn(
        fmt::format("the plan does not honour these unknown columns: {}. Name one as in --columns "
                    "\"due=Its header\", or with \"-=Its header\" if it does not matter",
                    unknown.text()));
}

bool are_by_header(std::span<const std::string> entries) {
  return std::ranges::any_of(
      entries, [](const std::string& entry) { return entry.find('=') != std::string::npos; });
}

std::vector<std::string> headers_lacking(const Row& row, std::span<const std::string> entries) {
  std::vector<std::string> lacking;
  for (const std::string& entry : entries) {
    if (entry.find('=') != std::string::npos &&
        std::ranges::none_of(row, [&](const Cell& cell) { return is_called(cell.text, entry); }))
      lacking.emplace_back(trimmed(entry.substr(entry.find('=') + 1)));
  }
  return lacking;
}

std::size_t roles_named(const Row& row) {
  constexpr std::size_t kMostLookedAt = 200;
  ByRole<bool> named{};
  for (const Cell& cell : std::span(row).first(std::min(row.size(), kMostLookedAt))) {
    if (const Role role = Heading(cell.text).role; marks_jobs(role)) named[role] = true;
  }
  return std::ranges::count(named, true);
}

std::string columns_advice(const Row& header) {
  Mentions found(Mentions::kAll);
  for (const Cell& cell : header) found.add([&] { return cited(cell.text); });
  return fmt::format(
      "the columns are {}. Name them by their headers, as in --columns \"p=Booked load,due=Wanted "
      "for\", or all in order, as in --columns id,p,-,due",
      found.text());
}

}  // namespace mega
