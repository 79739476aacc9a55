#pragma once

#include "io/workbook/archive.hpp"
#include "io/workbook/workbook.hpp"

namespace mega::workbook {

/// The part that lists the sheets, wherever the package keeps it. Empty for another kind of
/// archive.
std::string xlsx_main_part(Archive& archive);
std::vector<Sheet> read_xlsx(Archive& archive, const std::string& main_part);
std::vector<Sheet> read_ods(Archive& archive);

}  // namespace mega::workbook
