#include "io/output/workbook_writer.hpp"

#include <fmt/core.h>
#include <sys/mman.h>

#include <algorithm>

#include "io/text/cell_number.hpp"
#include "io/text/output_file.hpp"
#include "io/text/strings.hpp"
#include "io/text/text_file.hpp"
#include "io/text/words.hpp"

namespace mega {

UserValue cell_value(const Cell& cell) {
  const std::optional<Decimal> number = Decimal::parse(cell.text);
  if (number && number->text() == cell.text && cell.text.size() <= 15 &&
      (cell.kind == Cell::kNumber || !CellNumber(cell.text).is_ambiguous()))
    return *number;
  const std::optional<WrittenDate> date = WrittenDate::parse(cell.text);
  const std::optional<Moment> day = date ? date->day(std::nullopt) : std::nullopt;
  if (day && date->time && moment_text(*day + *date->time) == cell.text) return *day + *date->time;
  return cell.text;
}

/// libxlsxwriter 1.1.4 writes only to a path, so it gets one that leads to memory.
WorkbookWriter::WorkbookWriter(std::string name, std::optional<Unit> unit)
    : name_(std::move(name)),
      unit_(unit),
      memory_(fdopen(memfd_create("workbook", MFD_CLOEXEC), "r"), std::fclose) {
  if (!memory_) fail_to_write(name_);
  book_.reset(workbook_new(path().c_str()));
  if (!book_) require(LXW_ERROR_MEMORY_MALLOC_FAILED);
}

lxw_worksheet* WorkbookWriter::add_sheet(const std::string& wanted) {
  constexpr std::size_t kMostBytes = 22;  // Of 31 characters, with room for a mark and a number.
  std::string base = printable(wanted, kMostBytes);
  std::ranges::replace_if(
      base, [](char c) { return std::string_view("[]:*?/\\'").find(c) != std::string::npos; }, '_');
  std::string name = base.empty() ? "_" : base;
  for (int copy = 2; !sheet_names_.insert(folded(name)).second; ++copy)
    name = fmt::format("{} {}", base, copy);
  require(workbook_validate_sheet_name(book_.get(), name.c_str()));
  lxw_worksheet* const sheet = workbook_add_worksheet(book_.get(), name.c_str());
  if (sheet == nullptr) require(LXW_ERROR_MEMORY_MALLOC_FAILED);
  worksheet_set_landscape(sheet);
  worksheet_fit_to_pages(sheet, 1, 0);
  worksheet_set_header(sheet, "&L&A&R&P / &N");
  return sheet;
}

void WorkbookWriter::add_table(const std::string& sheet_name, const std::vector<Column>& columns,
                               std::size_t rows, const std::function<Row(std::size_t)>& row) {
  if (rows >= LXW_ROW_MAX)
    throw WriteError(
        fmt::format("cannot write {}: a sheet has only {} rows; use .csv", name_, LXW_ROW_MAX));
  lxw_worksheet* const sheet = add_sheet(sheet_name);
  const auto width = static_cast<lxw_col_t>(std::min<std::size_t>(columns.size(), LXW_COL_MAX));
  std::vector<std::size_t> widths(width);
  for (lxw_col_t column = 0; column < width; ++column) {
    require(
        worksheet_write_string(sheet, 0, column, columns[column].name.c_str(), format("@", true)));
    widths[column] = columns[column].name.size() + 2;  // For the filter's arrow.
  }
  for (lxw_row_t number = 1; number <= rows; ++number) {
    const Row values = row(number - 1);
    for (lxw_col_t column = 0; column < std::min<std::size_t>(values.size(), width); ++column)
      widths[column] = std::max(
          widths[column], write(sheet, number, column, values[column], columns[column].shown));
  }
  for (lxw_col_t column = 0; column < width; ++column)
    worksheet_set_column(sheet, column, column,
                         static_cast<double>(std::min<std::size_t>(widths[column], 60) + 2),
                         nullptr);
  worksheet_freeze_panes(sheet, 1, 0);
  worksheet_autofilter(sheet, 0, 0, rows, width - 1);
  worksheet_repeat_rows(sheet, 0, 0);
  worksheet_gridlines(sheet, LXW_SHOW_ALL_GRIDLINES);
}

void WorkbookWriter::add_facts(const std::string& sheet_name,
                               const std::vector<std::pair<Column, UserValue>>& facts) {
  lxw_worksheet* const sheet = add_sheet(sheet_name);
  lxw_row_t row = 0;
  for (const auto& [label, value] : facts) {
    require(worksheet_write_string(sheet, row, 0, label.name.c_str(), format("@", true)));
    write(sheet, row++, 1, value, label.shown);
  }
  worksheet_set_column(sheet, 0, 1, 22, nullptr);
}

std::string WorkbookWriter::finish() {
  require(workbook_close(book_.release()));
  return read_bytes(path());
}

std::size_t WorkbookWriter::write(lxw_worksheet* sheet, lxw_row_t row, lxw_col_t column,
                                  const UserValue& value, Shown shown) {
  constexpr std::size_t kMostCellBytes = 32'000;
  const std::string text = text_of(value);
  if (const auto* const moment = std::get_if<Moment>(&value)) {
    require(worksheet_write_number(
        sheet, row, column, serial_of(*moment),
        format(*moment % 60 == 0 ? "ddd yyyy-mm-dd hh:mm" : "ddd yyyy-mm-dd hh:mm:ss")));
  } else if (const auto* const number = std::get_if<Decimal>(&value)) {
    const bool is_short = number->divisor == 1 && number->places <= 3;
    std::string code = shown == Shown::kMoney               ? "#,##0.00"
                       : shown == Shown::kTime && !is_short ? "0.00"
                                                            : "General";
    if (shown == Shown::kTime && unit_) code += fmt::format("\" {}\"", unit_symbol(*unit_));
    require(worksheet_write_number(sheet, row, column, std::stod(text),
                                   code == "General" ? nullptr : format(code)));
  } else if (!text.empty()) {
    require(worksheet_write_string(
        sheet, row, column,
        (text.size() > kMostCellBytes ? printable(text, kMostCellBytes) : text).c_str(),
        format("@")));
  }
  return text.size() + (std::holds_alternative<Moment>(value) || shown != Shown::kPlain ? 4 : 0);
}

lxw_format* WorkbookWriter::format(const std::string& code, bool is_bold) {
  lxw_format*& known = formats_[{code, is_bold}];
  if (known != nullptr) return known;
  known = workbook_add_format(book_.get());
  if (known == nullptr) require(LXW_ERROR_MEMORY_MALLOC_FAILED);
  format_set_num_format(known, code.c_str());
  if (is_bold) format_set_bold(known);
  return known;
}

std::string WorkbookWriter::path() const {
  return fmt::format("/proc/self/fd/{}", fileno(memory_.get()));
}

void WorkbookWriter::require(lxw_error error) const {
  if (error != LXW_NO_ERROR)
    throw WriteError(fmt::format("cannot write {}: {}", name_, lxw_strerror(error)));
}

}  // namespace mega
