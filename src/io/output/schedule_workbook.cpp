#include "io/output/schedule_workbook.hpp"

#include <fmt/core.h>
#include <sys/mman.h>
#include <xlsxwriter.h>

#include <algorithm>
#include <cstdio>
#include <memory>

#include "io/output/schedule_table.hpp"
#include "io/output/status.hpp"
#include "io/text/output_file.hpp"
#include "io/text/strings.hpp"
#include "io/text/text_file.hpp"

namespace mega {
namespace {

/// Its writing functions name each cell's type, so no text can become a formula.
class WorkbookWriter {
 public:
  /// libxlsxwriter 1.1.4 writes only to a path, so it gets one that leads to memory.
  explicit WorkbookWriter(const std::string& name)
      : name_(name), memory_(fdopen(memfd_create("workbook", MFD_CLOEXEC), "r"), std::fclose) {
    if (!memory_) fail_to_write(name);
    book_.reset(workbook_new(path().c_str()));
    if (!book_) require(LXW_ERROR_MEMORY_MALLOC_FAILED);
    bold_ = format("@");
    format_set_bold(bold_);
    text_ = format("@");
    minutes_ = format("ddd yyyy-mm-dd hh:mm");
    seconds_ = format("ddd yyyy-mm-dd hh:mm:ss");
  }

  void add_schedule(const ScheduleTable& table) {
    lxw_worksheet* const sheet = workbook_add_worksheet(book_.get(), "Schedule");
    const std::vector<std::string> header = table.header();
    std::vector<std::size_t> widths;
    for (const std::string& name : header) {
      require(worksheet_write_string(sheet, 0, widths.size(), name.c_str(), bold_));
      widths.push_back(name.size() + 2);  // For the filter's arrow.
    }
    for (lxw_row_t row = 1; row <= table.size(); ++row) {
      lxw_col_t column = 0;
      for (const ScheduleTable::Value& value : table.row(row - 1)) {
        widths[column] =
            std::max(widths[column],
                     text_of(value).size() + (std::holds_alternative<Moment>(value) ? 4 : 0));
        write(sheet, row, column++, value);
      }
    }
    for (std::size_t column = 0; column < widths.size(); ++column)
      worksheet_set_column(sheet, column, column,
                           static_cast<double>(std::min<std::size_t>(widths[column], 60) + 2),
                           nullptr);
    worksheet_freeze_panes(sheet, 1, 0);
    worksheet_autofilter(sheet, 0, 0, table.size(), header.size() - 1);
  }

  void add_facts(const std::vector<std::pair<const char*, ScheduleTable::Value>>& facts) {
    lxw_worksheet* const sheet = workbook_add_worksheet(book_.get(), "Notes");
    lxw_row_t row = 0;
    for (const auto& [label, value] : facts) {
      require(worksheet_write_string(sheet, row, 0, label, bold_));
      write(sheet, row++, 1, value);
    }
    worksheet_set_column(sheet, 0, 1, 18, nullptr);
  }

  std::string finish() {
    require(workbook_close(book_.release()));
    return read_bytes(path());
  }

 private:
  void write(lxw_worksheet* sheet, lxw_row_t row, lxw_col_t column,
             const ScheduleTable::Value& value) {
    constexpr std::size_t kMostCellBytes = 32'000;
    if (const auto* const moment = std::get_if<Moment>(&value)) {
      require(worksheet_write_number(sheet, row, column, serial_of(*moment),
                                     *moment % 60 == 0 ? minutes_ : seconds_));
    } else if (const auto* const text = std::get_if<std::string>(&value)) {
      require(worksheet_write_string(
          sheet, row, column,
          (text->size() > kMostCellBytes ? printable(*text, kMostCellBytes) : *text).c_str(),
          text_));
    } else if (std::holds_alternative<Decimal>(value)) {
      require(worksheet_write_number(sheet, row, column, std::stod(text_of(value)), nullptr));
    }
  }

  lxw_format* format(const char* code) {
    lxw_format* const added = workbook_add_format(book_.get());
    if (added == nullptr) require(LXW_ERROR_MEMORY_MALLOC_FAILED);
    format_set_num_format(added, code);
    return added;
  }

  [[nodiscard]] std::string path() const {
    return fmt::format("/proc/self/fd/{}", fileno(memory_.get()));
  }

  void require(lxw_error error) const {
    if (error != LXW_NO_ERROR)
      throw WriteError(fmt::format("cannot write {}: {}", name_, lxw_strerror(error)));
  }

  const std::string& name_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> memory_;
  std::unique_ptr<lxw_workbook, decltype(&lxw_workbook_free)> book_{nullptr, lxw_workbook_free};
  lxw_format* bold_ = nullptr;
  lxw_format* text_ = nullptr;
  lxw_format* minutes_ = nullptr;
  lxw_format* seconds_ = nullptr;
};

}  // namespace

std::string schedule_workbook(const std::string& name, const Instance& instance,
                              const GeneralSolution& solution) {
  if (instance.size() >= LXW_ROW_MAX)
    throw WriteError(
        fmt::format("cannot write {}: a sheet has only {} rows; use .csv", name, LXW_ROW_MAX));
  std::vector<std::pair<const char*, ScheduleTable::Value>> facts{
      {"Cost", instance.cost(solution.schedule.cost)},
      {"Lower bound", instance.cost(solution.lower_bound)},
      {"Status", status_words(status_of(solution))}};
  if (!solution.feasible()) facts.emplace_back("Warning", miss_text(instance, solution));
  if (const std::optional<Unit> unit = instance.timeline.unit)
    facts.emplace_back("Unit of time", std::string(unit_name(*unit)));
  if (!instance.reading.empty()) facts.emplace_back("Read", instance.reading);
  for (const auto& [text, is_warning] : instance.notes.all())
    facts.emplace_back(is_warning ? "Warning" : "Note", text);

  WorkbookWriter writer(name);
  writer.add_schedule({instance, solution});
  writer.add_facts(facts);
  return writer.finish();
}

}  // namespace mega
