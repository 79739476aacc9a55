#include "io/input/tables/row_kinds.hpp"

#include <algorithm>

#include "io/calendar/amount.hpp"
#include "io/text/decimal.hpp"
#include "io/text/words.hpp"
#include "mega/errors.hpp"

namespace mega {
namespace {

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

}  // namespace

bool holds_number(const Cell& cell) { return CellNumber(cell.text).is_number(); }

bool holds_amount(const Cell& cell) {
  const std::optional<Amount> amount = Amount::parse(cell.text);
  return amount && !amount->is_dash;
}

std::size_t margin_of(const Row& row) { return std::ranges::find_if(row, is_filled) - row.begin(); }

bool looks_like_job(const Row& row) {
  return row.size() >= 3 && std::all_of(row.end() - 3, row.end(), holds_number);
}

bool is_comment(const Row& row) {
  // "#1" is a job's name and "#N/A" a broken cell; "# 2" is a name if numbers follow it. A lone "#"
  // is what splitting a comment at its spaces leaves, and some of its words may be numbers.
  const std::string& first = row.front().text;
  if (first != "#" && !first.starts_with("# ")) return false;
  return std::ranges::count_if(row, holds_amount) < (first == "#" ? 3 : 1);
}

bool is_title(const Row& row, char separator) {
  const auto first = std::ranges::find_if(row, is_filled);
  if (is_digit(first->text.front())) return false;
  const auto cells = row.end() - first;
  if (separator != ' ') return cells == 1 && numbers_among_words(row) < 3;
  return cells != 3 && cells != 4 && numbers_among_words(row) < 2;
}

std::optional<std::uint64_t> lone_count(const Row& row) {
  if (std::ranges::count_if(row, is_filled) != 1) return std::nullopt;
  const std::optional<Decimal> count = Decimal::parse(row.back().text);
  if (!count || count->places > 0 || count->digits < 0) return std::nullopt;
  return count->digits;
}

std::vector<TopRow> top_rows(Table table) {
  constexpr int kMostTitleRows = 50;
  std::vector<TopRow> top;
  Row row;
  for (int seen = 0; seen < kMostTitleRows; ++seen) {
    Table before = table;
    try {
      if (!table.next(row)) break;
    } catch (const InputError&) {  // Under the wrong separator, or in a title, marks need not pair.
      table.reader()->skip_line_from(before.reader()->offset());
      continue;
    }
    top.push_back({row, before, table});
  }
  return top;
}

}  // namespace mega
