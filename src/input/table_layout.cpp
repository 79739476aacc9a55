#include "input/table_layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <functional>

#include "input/header.hpp"
#include "mega/errors.hpp"
#include "text/cell_number.hpp"
#include "text/strings.hpp"

namespace mega {
namespace {

constexpr std::array kSeparators{'\t', ';', ',', '|', ' '};
constexpr int kMostTitleRows = 50;
constexpr const char* kExpected =
    "name the columns p (or duration), alpha (or earliness) and beta (or tardiness)";

bool holds_number(const Cell& cell) { return CellNumber(cell.text).is_number(); }
bool is_filled(const Cell& cell) { return !cell.text.empty(); }

bool looks_like_job(const Row& row) {
  return row.size() >= kFieldCount && std::all_of(row.end() - kFieldCount, row.end(), holds_number);
}

/// How many words of the row are numbers, under any separator.
std::size_t numbers_among_words(const Row& row) {
  std::size_t numbers = 0;
  for (const Cell& cell : row) {
    for (std::size_t at = 0, end = 0; at < cell.text.size(); at = end + 1) {
      end = std::min(cell.text.find_first_of("\t;,| ", at), cell.text.size());
      numbers += Decimal::is_well_formed(std::string_view(cell.text).substr(at, end - at)) ? 1 : 0;
    }
  }
  return numbers;
}

/// Above bare rows, only what can be neither a damaged job nor a header is passed over.
bool is_title(const Row& row, char separator) {
  const auto first = std::find_if(row.begin(), row.end(), is_filled);
  if (std::isdigit(static_cast<unsigned char>(first->text.front())) != 0) return false;
  const auto cells = row.end() - first;
  if (separator != ' ') return cells == 1 && numbers_among_words(row) < kFieldCount;
  return cells != 3 && cells != 4 && numbers_among_words(row) < 2;
}

/// Offers the first rows to `visit`, with the reader before and after each, until it returns true.
void scan_top(const Text& text, char separator,
              const std::function<bool(const Row&, const RowReader&, const RowReader&)>& visit) {
  RowReader rows(text, separator);
  Row row;
  for (int seen = 0; seen < kMostTitleRows; ++seen) {
    const RowReader before = rows;
    try {
      if (!rows.next(row)) return;
    } catch (const InputError&) {  // Under the wrong separator, or in a title, marks need not pair.
      rows.skip_line_from(before.offset());
      continue;
    }
    if (visit(row, before, rows)) return;
  }
}

TableLayout layout_of_header(const Row& header, const RowReader& after) {
  const HeaderColumns columns(header);
  const auto only = [&](const std::vector<std::size_t>& found, const char* what) {
    if (found.empty()) {
      after.text().fail(header.front().offset,
                        fmt::format("the header has no column for {}; {}", what, kExpected));
    }
    if (found.size() > 1) {
      after.text().fail(
          header[found[1]].offset,
          fmt::format("the columns {} and {} both give {}; rename one",
                      cited(header[found[0]].text), cited(header[found[1]].text), what));
    }
    return found.front();
  };
  TableLayout layout{.rows = after, .width = header.size(), .has_header = true};
  for (const Field field : {kP, kAlpha, kBeta})
    layout.fields[field] = only(columns.fields[field], kFieldNames[field]);
  for (const Date date : kDates) {
    if (!columns.dates[date].empty())
      layout.dates[date] = only(columns.dates[date], kDateWords[date]);
  }
  if (!columns.id.empty()) layout.id = columns.id.front();
  return layout;
}

/// A header names all three fields. Failing that, a row that names two is reported as a faulty one.
std::optional<TableLayout> find_header(const Text& text) {
  for (const std::ptrdiff_t needed : {3, 2}) {
    std::optional<TableLayout> layout;
    for (const char separator : kSeparators) {
      std::optional<std::size_t> job_above;
      scan_top(text, separator,
               [&](const Row& row, const RowReader& /*before*/, const RowReader& after) {
                 if (HeaderColumns(row).found() < needed || looks_like_job(row)) {
                   if (!job_above && !is_comment(row) && separator != ' ' && looks_like_job(row))
                     job_above = row.front().offset;
                   return false;
                 }
                 // Split at spaces, a title or a comment may name the fields in passing.
                 if (separator == ' ' && (needed < 3 || row.size() > 5 || row.front().text == "#"))
                   return false;
                 if (job_above)
                   text.fail(*job_above, "this looks like a job, but stands above the header");
                 layout = layout_of_header(row, after);
                 return true;
               });
      if (layout) return layout;
    }
  }
  return std::nullopt;
}

/// Rows of p, α, β or id, p, α, β, perhaps with the OR-Library's counts before them.
std::optional<TableLayout> find_bare_rows(const Text& text, char separator) {
  std::optional<TableLayout> layout;
  std::optional<RowReader> first_count;
  std::optional<Cell> doubtful;
  scan_top(
      text, separator, [&](const Row& row, const RowReader& before, const RowReader& /*after*/) {
        const auto first = std::find_if(row.begin(), row.end(), is_filled);
        if (is_comment(row)) return false;
        if (lone_count(row)) {
          if (!first_count) first_count = before;
          return false;
        }
        if (!looks_like_job(row)) {
          if (!doubtful && (first_count || !is_title(row, separator))) doubtful = *first;
          return false;
        }
        if (doubtful) {
          text.fail(doubtful->offset,
                    fmt::format("this is neither a whole job nor a known header; {}", kExpected));
        }
        if (row.end() - first > 4) {
          text.fail(
              first->offset,
              fmt::format("without a header a row is p, alpha, beta or id, p, alpha, beta; {}",
                          kExpected));
        }
        const std::size_t width = row.size();
        layout = {.rows = first_count.value_or(before),
                  .fields = {width - 3, width - 2, width - 1},
                  .width = width};
        if (row.end() - first == 4) layout->id = width - 4;
        return true;
      });
  return layout;
}

}  // namespace

bool is_comment(const Row& row) {
  // "#1" is a job's name and "#N/A" a broken cell; "# 2" is a name if numbers follow it. A lone "#"
  // is what splitting a comment at its spaces leaves, and some of its words may be numbers.
  const std::string& first = row.front().text;
  if (first != "#" && !first.starts_with("# ")) return false;
  return std::count_if(row.begin(), row.end(), holds_number) < (first == "#" ? 3 : 1);
}

std::optional<std::uint64_t> lone_count(const Row& row) {
  if (std::count_if(row.begin(), row.end(), is_filled) != 1) return std::nullopt;
  const std::optional<Decimal> count = Decimal::parse(row.back().text);
  if (!count || count->places > 0 || count->digits < 0) return std::nullopt;
  return count->digits;
}

TableLayout find_layout(const Text& text) {
  if (std::optional<TableLayout> layout = find_header(text)) return *layout;
  for (const char separator : kSeparators) {
    if (std::optional<TableLayout> layout = find_bare_rows(text, separator)) return *layout;
  }
  const std::size_t first = text.content.find_first_not_of(" \t\n");
  if (first == std::string::npos) text.fail("the file is empty");
  text.fail(first, fmt::format("no row holds the three numbers of a job, and there is no header; "
                               "is the file truncated? Else {}",
                               kExpected));
}

}  // namespace mega
