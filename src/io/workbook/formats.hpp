#pragma once

#include "io/workbook/archive.hpp"
#include "io/workbook/workbook.hpp"

namespace mega::workbook {

std::vector<Sheet> read_xlsx(Archive& archive);
std::vector<Sheet> read_ods(Archive& archive);

}  // namespace mega::workbook
