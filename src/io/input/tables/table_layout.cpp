#include "io/input/tables/table_layout.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/input/tables/header.hpp"
#include "io/text/strings.hpp"
#include "mega/errors.hpp"

namespace mega {
namespace {

using Top = std::vector<TopRow>;

/// A title such as "Machines, 2" may be meant as a setting.
void note_titles(std::span<const TopRow> titles, Notes& notes) {
  Mentions skipped;
  for (const auto& [cells, before, after] : titles) {
    const Cell& first = cells[margin_of(cells)];
    std::string mention =
        fmt::format("{} ({})", after.places().row(first.offset), cited(first.text));
    const Role role = Heading(first.text.substr(0, first.text.find_first_of(":="))).role;
    const bool has_value =
        &first != &cells.back() || first.text.find_first_of(":=") != std::string::npos;
    if (has_value && role != Role::kId && role < Role::kIrrelevant) {
      notes.warn(mention +
                 " stands above the jobs and is not honoured; give a setting as a flag, such as "
                 "--due-date or --machines");
    } else {
      skipped.add([&] { return mention; });
    }
  }
  if (skipped) notes.note("titles above the jobs are skipped: " + skipped.text());
}

TableLayout layout_of(const Top& top, const Header& header, std::span<const std::string> listed) {
  const Table& rows = top[header.last_row].after;
  const std::span titles = std::span(top).first(header.first_row);
  for (const TopRow& row : titles) {
    if (!is_comment(row.cells) && rows.separator() != ' ' && looks_like_job(row.cells))
      rows.places().fail(row.cells.front().offset,
                         "this looks like a job, but stands above the header");
  }
  TableLayout layout{rows, {}, header.cells};
  if (listed.empty() || are_by_header(listed)) {
    layout.columns = Columns::named(header.cells, listed);
  } else {
    // The list begins at the table, which need not begin in a sheet's first column.
    std::size_t margin = listed.size() < header.cells.size() ? margin_of(header.cells) : 0;
    if (header.last_row + 1 < top.size())
      margin = std::min(margin, margin_of(top[header.last_row + 1].cells));
    layout.columns = Columns::listed(listed, header.cells, margin);
  }
  note_titles(titles, layout.notes);
  return layout;
}

/// The first row that is a job by `fits`, with any header above it, or the OR-Library's counts.
template <class Fits>
std::optional<TableLayout> find_first_job(const Top& top, std::span<const std::string> listed,
                                          Fits fits) {
  const auto job = std::ranges::find_if(
      top, [&](const TopRow& row) { return !is_comment(row.cells) && fits(row.cells); });
  if (job == top.end()) return std::nullopt;
  const Places& places = job->after.places();
  const auto first =
      std::find_if(top.begin(), job, [](const TopRow& row) { return lone_count(row.cells); });
  for (auto row = top.begin(); row != job; ++row) {
    const Row& cells = row->cells;
    if (is_comment(cells) || lone_count(cells)) continue;
    const bool is_header = row + 1 == job && cells.size() >= listed.size() &&
                           std::ranges::none_of(cells, holds_amount);
    if (is_header && !listed.empty())
      return layout_of(top, header_at(top, row - top.begin()), listed);
    if (row > first || !is_title(cells, job->after.separator())) {
      places.fail(cells[margin_of(cells)].offset,
                  "this is neither a whole job nor a known header; " + columns_advice(cells));
    }
  }

  const std::size_t margin = margin_of(job->cells);
  const std::size_t cells = job->cells.size() - margin;
  const std::vector<std::string> usual{"id", "p", "alpha", "beta"};
  if (listed.empty() && cells > usual.size()) {
    places.fail(job->cells[margin].offset,
                "without a header a row is p, alpha, beta or id, p, alpha, beta; " +
                    columns_advice(job->cells));
  }
  TableLayout layout{first->before,
                     Columns::listed(listed.empty() ? std::span(usual).last(cells) : listed, {},
                                     listed.size() == job->cells.size() ? 0 : margin)};
  note_titles({top.begin(), first}, layout.notes);
  if (listed.empty()) {
    layout.notes.note(fmt::format(
        "there is no header, so the columns are read as {}p, alpha, beta; --columns says otherwise",
        cells == 4 ? "id, " : ""));
  }
  return layout;
}

std::optional<TableLayout> find_listed_rows(const std::vector<Top>& tops,
                                            std::span<const std::string> listed) {
  const std::size_t p = Columns::listed(listed, {}).index(Role::kP).value();
  // A row of just the listed cells settles the separator better than one with more or fewer.
  for (const bool exactly : {true, false}) {
    const auto fits = [&](const Row& row) {
      const std::size_t margin = row.size() == listed.size() ? 0 : margin_of(row);
      return (exactly ? row.size() - margin == listed.size() : !lone_count(row)) &&
             margin + p < row.size() && holds_amount(row[margin + p]);
    };
    for (const Top& top : tops) {
      const auto first =
          std::ranges::find_if(top, [&](const TopRow& row) { return fits(row.cells); });
      // An earlier job may only lack its last cell.
      const auto is_job = [&](const Row& row) {
        return fits(row) || (row.size() > std::max<std::size_t>(p, 1) && holds_amount(row[p]));
      };
      if (first != top.end()) return find_first_job(top, listed, is_job);
    }
  }
  return std::nullopt;
}

/// The first row that has any of the headers which the user names.
std::optional<Header> find_named_header(const Top& top, std::span<const std::string> entries) {
  for (std::size_t row = 0; row < top.size(); ++row) {
    if (top[row].cells.size() > 1 &&
        headers_lacking(top[row].cells, entries).size() < entries.size())
      return header_at(top, row);
  }
  return std::nullopt;
}

bool has_numbers_below(const Top& top, const Header& header) {
  return std::any_of(
      top.begin() + static_cast<std::ptrdiff_t>(header.last_row) + 1, top.end(),
      [](const TopRow& row) { return std::ranges::any_of(row.cells, holds_amount); });
}

}  // namespace

TableLayout find_layout(std::span<const Table> readings, std::span<const std::string> listed) {
  std::vector<Top> tops;
  for (const Table& table : readings) tops.push_back(top_rows(table));
  for (const Top& top : are_by_header(listed) ? std::span(tops) : std::span<Top>()) {
    if (const std::optional<Header> header = find_named_header(top, listed))
      return layout_of(top, *header, listed);
  }
  const Top* best_top = nullptr;
  std::optional<Header> best;
  for (const Top& top : tops) {
    std::optional<Header> header = find_header(top);
    if (!header || (best && header->roles <= best->roles)) continue;
    best = std::move(header);
    best_top = &top;
  }
  if (best && best->roles > 1 && std::ranges::any_of(best->cells, names_p))
    return layout_of(*best_top, *best, listed);
  for (const Top& top : tops) {
    const std::optional<Table> turned = transposed(top);
    if (!turned) continue;
    const Top turned_top = top_rows(*turned);
    TableLayout layout = layout_of(turned_top, header_at(turned_top, 0), listed);
    layout.notes.note("the jobs stand in columns, with the names at their left");
    return layout;
  }
  if (best) return layout_of(*best_top, *best, listed);

  if (are_by_header(listed)) {
    readings.front().places().fail("no row has the headers that --columns names");
  } else if (listed.empty()) {
    for (const Top& top : tops) {
      if (std::optional<TableLayout> layout = find_first_job(top, listed, looks_like_job))
        return *layout;
    }
  } else if (std::optional<TableLayout> layout = find_listed_rows(tops, listed)) {
    return *layout;
  }
  const Places& places = readings.front().places();
  const auto widest = std::ranges::max_element(
      tops.begin(), tops.end() - (tops.size() > 1 ? 1 : 0), {},
      [](const Top& top) { return top.empty() ? 0 : top.front().cells.size(); });
  if (widest->empty()) {
    Row row;
    Table(readings.front()).next(row);  // Throws for what kept the rows from being read.
    places.fail("the file is empty");
  }
  const Row& first = widest->front().cells;
  places.fail(first.front().offset,
              listed.empty() ? "the format is unknown: there is no known header, and no row ends "
                               "in the three numbers of a job. In the first row " +
                                   columns_advice(first)
                             : "no row has a duration where --columns has p");
}

HeaderStrength header_strength(const Table& table, std::span<const std::string> entries) {
  Top top = top_rows(table);
  std::optional<Header> header =
      are_by_header(entries) ? find_named_header(top, entries) : std::nullopt;
  if (const std::optional<Table> turned = header ? std::nullopt : transposed(top))
    top = top_rows(*turned);
  if (!header) header = find_header(top);
  if (!header) return {};
  const Columns columns =
      Columns::named(header->cells, are_by_header(entries) ? entries : entries.first(0));
  const auto has = [&](Role role) { return columns.index(role).has_value(); };
  return {static_cast<std::size_t>(std::ranges::count_if(
              kUsedRoles, [&](Role role) { return marks_jobs(role) && has(role); })),
          has(Role::kP) || has(Role::kSpeed), has(Role::kDue), has_numbers_below(top, *header)};
}

}  // namespace mega
