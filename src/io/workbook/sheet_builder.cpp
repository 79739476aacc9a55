#include "io/workbook/sheet_builder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "io/calendar/amount.hpp"
#include "io/text/decimal.hpp"
#include "io/text/strings.hpp"
#include "io/text/text_file.hpp"

namespace mega::workbook {
namespace {

/// Such as "C4".
std::string cell_name(std::size_t offset) {
  std::string letters;
  for (std::size_t column = offset % kMaxColumns + 1; column > 0; column = (column - 1) / 26)
    letters.insert(letters.begin(), static_cast<char>('A' + (column - 1) % 26));
  return letters + std::to_string(offset / kMaxColumns + 1);
}

}  // namespace

SheetBuilder::SheetBuilder(Archive& archive, std::string name, bool hidden)
    : archive_(archive), name_(std::move(name)), hidden_(hidden) {
  archive_.charge(sizeof(Sheet) + 4 * name_.size() + 1000);
  if (!is_utf8(name_)) archive_.fail("the workbook is damaged: a sheet's name is not UTF-8");
}

void SheetBuilder::set(std::size_t row, std::size_t column, Cell cell) {
  cell.text = trimmed(cell.text);
  if (cell.text.empty()) return;
  if (row >= kMaxRows || column >= kMaxColumns || !is_utf8(cell.text)) {
    archive_.fail(fmt::format("the workbook is damaged: sheet {} has a cell that no sheet can hold",
                              cited(name_)));
  }
  Row& cells = rows_[row];
  archive_.charge(cell.text.size() + sizeof(Cell) * (column + 1 - std::min(column, cells.size())));
  while (cells.size() <= column) cells.push_back({{}, row * kMaxColumns + cells.size()});
  cell.offset = cells[column].offset;
  cells[column] = std::move(cell);
}

void SheetBuilder::fill_merged_cells(Notes& notes) {
  Mentions filled;
  for (const Merge& merge : merges_) {
    auto row = rows_.find(merge.row);
    if (row == rows_.end() || merge.column >= row->second.size()) continue;
    const Cell top = row->second[merge.column];
    if (!is_filled(top)) continue;
    const auto first = ++row;
    for (; row != rows_.end() && row->first <= merge.last_row; ++row)
      set(row->first, merge.column, top);
    if (row != first) filled.add([&] { return cell_name(top.offset); });
  }
  if (filled) notes.note("a merged cell counts for each of its rows: " + filled.text());
}

Sheet SheetBuilder::finish() {
  Notes notes;
  fill_merged_cells(notes);
  Mentions hidden;
  for (const std::size_t row : hidden_rows_) {
    if (rows_.contains(row)) hidden.add([&] { return fmt::format("row {}", row + 1); });
  }
  if (hidden) notes.warn("hidden or filtered rows are read like the others: " + hidden.text());

  std::vector<Row> rows;
  rows.reserve(rows_.size());
  for (auto& [number, cells] : rows_) rows.push_back(std::move(cells));
  const std::string whole = fmt::format("{}, sheet {}", archive_.name(), cited(name_));
  Places places{
      whole,
      [whole](std::size_t offset) { return fmt::format("{}, cell {}", whole, cell_name(offset)); },
      [](std::size_t offset) { return fmt::format("row {}", offset / kMaxColumns + 1); }};
  return {name_, hidden_, {std::move(rows), std::move(places)}, std::move(notes)};
}

Cell number_cell(std::string_view stored, std::size_t least_digits, std::string_view suffix) {
  // A sheet stores a typed 8.21 as the double nearest to it, and may write that with 17 digits.
  std::optional<Decimal> number = Decimal::parse(trimmed(stored));
  if (number) number = number->without_noise();
  std::string text = number ? number->text() : std::string(stored);
  if (number && number->places == 0 && number->digits >= 0 && text.size() < least_digits)
    text.insert(0, std::min<std::size_t>(least_digits, 30) - text.size(), '0');
  if (!suffix.empty()) {
    const std::optional<Amount> amount = Amount::parse(fmt::format("1 {}", trimmed(suffix)));
    if (amount && !amount->is_bare()) text += fmt::format(" {}", trimmed(suffix));
  }
  return {std::move(text), 0, Cell::kNumber};
}

}  // namespace mega::workbook
