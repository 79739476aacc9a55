#include "io/input/tables/columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "io/text/strings.hpp"
#include "mega/errors.hpp"

namespace mega {
namespace {

Heading listed_heading(const std::string& entry) {
  Heading heading(entry);
  if (entry == "-") heading.role = Role::kIrrelevant;
  if (entry == "-" || is_used(heading.role)) return heading;
  throw InputError(fmt::format(
      "--columns (instance.columns) has {}; the names are id, p, alpha, beta, weight, due, "
      "due_from, release, setup and quantity, and - skips a column",
      cited(entry)));
}

}  // namespace

Columns::Columns(const Row& header) {
  for (const Cell& cell : header) headings_.emplace_back(cell.text);
}

Columns Columns::named(const Row& header, const Places& places) {
  Columns columns(header);
  columns.choose(header, places);
  return columns;
}

Columns Columns::listed(std::span<const std::string> list, const Row& header, std::size_t first) {
  Columns columns(header);
  columns.is_listed_ = true;
  columns.headings_.resize(std::max(header.size(), first + list.size()));
  for (Heading& heading : std::span(columns.headings_).subspan(first)) {
    if (heading.role != Role::kNotHonoured) heading.role = Role::kIrrelevant;
  }
  for (std::size_t k = 0; k < list.size(); ++k) {
    const Heading given = listed_heading(list[k]);
    Heading& heading = columns.headings_[first + k];
    heading.role = given.role;
    heading.trait = ColumnNames::kMayRepeat;
    heading.is_flat = heading.may_be_flat = heading.may_be_result = false;
    heading.per_piece |= given.per_piece;
    if (given.unit) std::tie(heading.unit, heading.per_time) = std::tie(given.unit, given.per_time);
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

void Columns::choose(const Row& header, const Places& places) {
  ByRole<std::optional<std::size_t>> rivals{};
  std::optional<std::size_t> flat;
  for (std::size_t column = 0; column < headings_.size(); ++column) {
    Heading& heading = headings_[column];
    if (is_rate(heading.role) && heading.is_flat) {
      if (heading.role == Role::kBeta) flat = column;
      heading.role = Role::kNotHonoured;
      heading.why_not = "it is a flat fee, and a cost here grows with the time early or late";
    }
    if (!is_used(heading.role)) continue;
    std::optional<std::size_t>& taken = indices_[heading.role];
    if (!taken || heading.rank < headings_[*taken].rank) {
      taken = column;
      rivals[heading.role].reset();
    } else if (heading.rank == headings_[*taken].rank && heading.role != Role::kId) {
      rivals[heading.role] = column;
    }
  }
  const std::size_t start = header.empty() ? 0 : header.front().offset;
  const auto lacks = [&](Role role) { return !indices_[role]; };
  if (!lacks(Role::kBeta)) indices_[Role::kWeight] = rivals[Role::kWeight] = std::nullopt;
  for (const Role role : kUsedRoles) {
    if (!rivals[role]) continue;
    refuse(places, header[*rivals[role]].offset,
           fmt::format("the columns {} and {} both give {}", label(*indices_[role]),
                       label(*rivals[role]), role_words(role)));
  }
  if (lacks(Role::kP)) refuse(places, start, "the header has no column for p, the duration");
  if (!lacks(Role::kBeta) || !lacks(Role::kWeight)) return;
  if (flat) {
    refuse(
        places, header[*flat].offset,
        fmt::format("{} is a flat fee, and the tardiness cost must be for each unit of time late",
                    label(*flat)));
  }
  if (!lacks(Role::kAlpha))
    refuse(places, start, "the header has no column for beta, the tardiness cost");
}

void Columns::refuse(const Places& places, std::size_t offset, const std::string& cause) const {
  Row header;
  for (const Heading& heading : headings_) header.push_back({heading.text});
  places.fail(offset, fmt::format("{}; {}", cause,
                                  indices_[Role::kP] ? columns_advice(header, as_flag())
                                                     : columns_advice(header)));
}

std::string Columns::label(std::size_t column) const {
  const std::string& text = headings_[column].text;
  return text.empty() ? fmt::format("column {}", column + 1) : cited(text);
}

std::string Columns::as_flag(Role role, Role instead) const {
  std::string list;
  for (std::size_t column = 0; column < headings_.size(); ++column) {
    const Role own = headings_[column].role;
    const bool read = is_used(own) && indices_[own] == column;
    list += fmt::format("{},", read ? role_name(own == role ? instead : own) : "-");
  }
  return "--columns " + list.substr(0, list.find_last_not_of(",-") + 1);
}

void Columns::add_notes(Notes& notes, std::optional<std::size_t> taken_as_id) const {
  Mentions ignored;
  for (std::size_t column = 0; column < headings_.size(); ++column) {
    const Heading& heading = headings_[column];
    const Role role = heading.role;
    const auto warn = [&](std::string_view words) {
      notes.warn(fmt::format("the column {} {}", label(column), words));
    };
    if (is_used(role) && indices_[role] == column) {
      if (is_rate(role) && heading.may_be_result)
        warn(
            "is read as a cost for each unit of time, though it may be a time; --columns settles "
            "it");
      if (role != Role::kId && heading.has_unknown_words)
        warn("has words that are not understood; check that its unit is read rightly");
      if (is_rate(role) && heading.may_be_flat)
        warn("is read as a cost for each unit of time, and not as a flat fee");
    } else if (role == Role::kNotHonoured) {
      warn(fmt::format("is not honoured: {}", heading.why_not));
    } else if (is_used(role) && role != Role::kId && heading.trait != ColumnNames::kMayBeResult) {
      warn(fmt::format("is not honoured, since {} gives {}; --columns chooses otherwise",
                       label(*indices_[indices_[role] ? role : Role::kBeta]),
                       role_words(indices_[role] ? role : Role::kBeta)));
    } else if (column != taken_as_id && !heading.text.empty()) {
      ignored.add([&] { return label(column); });
    }
  }
  if (ignored) notes.note("columns that are ignored: " + ignored.text());
}

std::size_t roles_named(const Row& row) {
  constexpr std::size_t kMostLookedAt = 200;
  ByRole<bool> named{};
  for (const Cell& cell : std::span(row).first(std::min(row.size(), kMostLookedAt))) {
    if (const Role role = Heading(cell.text).role; is_used(role)) named[role] = true;
  }
  return std::ranges::count(named, true);
}

std::string columns_advice(const Row& header, const std::string& flag) {
  Mentions found;
  for (const Cell& cell : header) found.add([&] { return cited(cell.text); });
  return fmt::format(
      "the columns are {}. Say what each is, in order and with - to skip one, as in {}",
      found.text(), flag);
}

}  // namespace mega
