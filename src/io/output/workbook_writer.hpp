#pragma once

#include <xlsxwriter.h>

#include <cstdint>
#include <cstdio>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "io/input/scaling/instance.hpp"

namespace mega {

/// Only what has one reading becomes a number or a date. An id such as 007 stays text.
UserValue cell_value(const Cell& cell);

/// An .xlsx file in memory. It names each cell's type, so no text can become a formula. Everything
/// throws WriteError with the file's name in it.
class WorkbookWriter {
 public:
  /// How a number is shown. Its value stays exact.
  enum class Shown : std::uint8_t { kPlain, kTime, kMoney };
  struct Column {
    std::string name;
    Shown shown = Shown::kPlain;
  };
  using Row = std::vector<UserValue>;

  /// `unit` is that of its times.
  WorkbookWriter(std::string name, std::optional<Unit> unit);

  /// With a filter, and a header on each printed page. The sheet's name is made valid and unique.
  void add_table(const std::string& sheet_name, const std::vector<Column>& columns,
                 std::size_t rows, const std::function<Row(std::size_t)>& row);
  /// A label and a value in each row.
  void add_facts(const std::string& sheet_name,
                 const std::vector<std::pair<Column, UserValue>>& facts);
  std::string finish();

 private:
  lxw_worksheet* add_sheet(const std::string& wanted);
  /// Returns its width in characters.
  std::size_t write(lxw_worksheet* sheet, lxw_row_t row, lxw_col_t column, const UserValue& value,
                    Shown shown);
  lxw_format* format(const std::string& code, bool is_bold = false);
  [[nodiscard]] std::string path() const;
  void require(lxw_error error) const;

  std::string name_;
  std::optional<Unit> unit_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> memory_;
  std::unique_ptr<lxw_workbook, decltype(&lxw_workbook_free)> book_{nullptr, lxw_workbook_free};
  std::map<std::pair<std::string, bool>, lxw_format*> formats_;
  std::set<std::string> sheet_names_{"history"};  ///< Folded. Excel keeps that one for itself.
};

}  // namespace mega
