#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/text/notes.hpp"
#include "io/text/table.hpp"

namespace mega::workbook {

/// Dates are spelled as 2026-12-18 16:00, and times and durations as 1:30:00.
struct Sheet {
  std::string name;
  bool hidden;
  Table table;
  Notes notes;  ///< They matter only if the sheet is used.
};

bool is_workbook(std::string_view bytes);

/// From an .xlsx or .ods file. Formulas give their stored values. Throws InputError.
std::vector<Sheet> read(const std::string& file_name, std::string_view bytes);

}  // namespace mega::workbook
