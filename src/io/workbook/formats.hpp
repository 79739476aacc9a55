#pragma once

#include "workbook/archive.hpp"
#include "workbook/workbook.hpp"

namespace mega::workbook {

std::vector<Sheet> read_xlsx(Archive& archive);
std::vector<Sheet> read_ods(Archive& archive);

}  // namespace mega::workbook
