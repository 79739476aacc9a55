#include "io/input/tables/header.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/input/tables/columns.hpp"
#include "io/text/words.hpp"

namespace mega {
namespace {

bool names_a_role(const Cell& cell) { return marks_jobs(Heading(cell.text).role); }

/// Of "# p beta alpha" or "# columns: p beta alpha". A # above a column of ids stays.
void drop_comment_mark(Row& header, std::span<const TopRow> below) {
  const auto job = std::ranges::find_if(
      below, [](const TopRow& row) { return !is_comment(row.cells) && !lone_count(row.cells); });
  if (header.size() > 2 && header[0].text == "#" && header[1].text.ends_with(':'))
    header.erase(header.begin() + 1);
  if (header.size() > 1 && header[0].text == "#" &&
      (job == below.end() || job->cells.size() != header.size()))
    header.erase(header.begin());
}

/// As in "Cost (€/h)" above "Early" and "Late". Such a cell also stands over the gaps to its right.
bool join_row_above(Row& header, const Row& above) {
  if (std::ranges::any_of(above, holds_amount) || above.size() == 1) return false;
  bool joined = false;
  std::string group;
  header.resize(std::max(header.size(), above.size()), {{}, header.back().offset});
  for (std::size_t column = 0; column < header.size(); ++column) {
    const bool is_own = column < above.size() && is_filled(above[column]);
    if (is_own) group = above[column].text;
    std::string& text = header[column].text;
    if (group.empty() || group == text || (text.empty() && !is_own)) continue;
    const Heading alone(text);
    const Heading both(text.empty() ? group : fmt::format("{} {}", text, group));
    const bool gives_role = alone.role == Role::kUnknown && marks_jobs(both.role) &&
                            (is_own || is_rate(both.role) || is_date(both.role));
    const bool gives_unit =
        alone.role == both.role && is_rate(alone.role) && !alone.unit && both.per_time;
    if (!gives_role && !gives_unit) continue;
    text = both.text;
    joined = true;
  }
  while (header.back().text.empty()) header.pop_back();
  return joined;
}

bool has_durations_below(const Header& header, std::span<const TopRow> top) {
  const auto p = std::ranges::find_if(header.cells, names_p);
  if (header.last_row + 1 == top.size()) return false;
  const Row& below = top[header.last_row + 1].cells;
  return below.size() <= header.cells.size() && p - header.cells.begin() < std::ssize(below) &&
         holds_amount(below[p - header.cells.begin()]);
}

}  // namespace

bool join_row_of_units(Row& header, const Row& below) {
  const auto in_brackets = [](const Cell& cell) {
    return cell.text.find_first_of("([") == 0 ? cell.text : '(' + cell.text + ')';
  };
  const auto is_unit = [&](const Cell& cell) { return Heading(in_brackets(cell)).only_units; };
  const auto has_digit = [](const Cell& cell) { return std::ranges::any_of(cell.text, is_digit); };
  const auto is_rule = [](const Cell& cell) {
    return cell.text.find_first_not_of("-:=") == std::string::npos;
  };
  if (below.size() > header.size() || std::ranges::any_of(below, has_digit) ||
      (std::ranges::none_of(below, is_unit) && !std::ranges::all_of(below, is_rule)))
    return false;
  for (std::size_t column = 0; column < below.size(); ++column) {
    if (is_unit(below[column]) && below[column].text != header[column].text)
      header[column].text += ' ' + in_brackets(below[column]);
  }
  return true;
}

bool names_p(const Cell& cell) { return Heading(cell.text).role == Role::kP; }

Header header_at(std::span<const TopRow> top, std::size_t row) {
  Header header{top[row].cells, row, row, 0};
  if (top[row].after.separator() == ' ') {
    drop_comment_mark(header.cells, top.subspan(row + 1));
  } else {
    if (row > 0 && join_row_above(header.cells, top[row - 1].cells)) --header.first_row;
    if (row + 1 < top.size() && join_row_of_units(header.cells, top[row + 1].cells))
      ++header.last_row;
  }
  header.roles = roles_named(header.cells);
  return header;
}

std::optional<Header> find_header(std::span<const TopRow> top) {
  constexpr std::size_t kMostColumns = 1000;
  std::optional<Header> best;
  for (std::size_t row = 0; row < top.size(); ++row) {
    const Row& cells = top[row].cells;
    if (looks_like_job(cells) || cells.size() > kMostColumns) continue;
    const bool has_numbers = std::ranges::any_of(cells, holds_number);
    if (has_numbers && roles_named(cells) < 3) continue;
    const Header header = header_at(top, row);
    // Split at spaces, a title or a comment may name roles in passing.
    const bool is_prose = top[row].after.separator() == ' ' &&
                          (cells.front().text.ends_with(':') ||
                           (header.roles < header.cells.size() &&
                            (header.roles < 3 || cells.size() > 5 || cells.front().text == "#")));
    const bool is_enough =
        header.roles > 1 || (header.roles == 1 && has_durations_below(header, top));
    if (!is_prose && is_enough && (!best || header.roles > best->roles)) best = header;
  }
  return best;
}

std::optional<Table> transposed(std::span<const TopRow> top) {
  Row rest;
  if (top.empty() || Table(top.back().after).next(rest)) return std::nullopt;
  while (!top.empty() && std::ranges::count_if(top.front().cells, is_filled) == 1)
    top = top.subspan(1);
  std::size_t width = 0;
  std::size_t margin = std::string::npos;
  for (const TopRow& row : top) {
    width = std::max(width, row.cells.size());
    margin = std::min(margin, margin_of(row.cells));
  }
  std::vector<Row> turned(width - std::min(margin, width));
  for (std::size_t column = margin; column < width; ++column) {
    Row& cells = turned[column - margin];
    for (const TopRow& row : top)
      cells.push_back(column < row.cells.size() ? row.cells[column]
                                                : Cell{{}, row.cells.back().offset});
    while (!cells.empty() && cells.back().text.empty()) cells.pop_back();
  }
  std::erase_if(turned, [](const Row& cells) { return cells.empty(); });
  if (turned.size() < 2) return std::nullopt;

  // Jobs that are called A, B, C, D name roles too.
  const Row& names = turned.front();
  const auto is_long_name = [](const Cell& cell) {
    return cell.text.size() > 1 && names_a_role(cell);
  };
  const bool are_names =
      std::ranges::count_if(names, is_long_name) > 1 ||
      (names.size() > 1 && names_p(names.front()) && roles_named(names) == names.size());
  if (!are_names || std::ranges::count_if(names, names_p) != 1) return std::nullopt;
  return Table(std::move(turned), top.front().after.places());
}

}  // namespace mega
