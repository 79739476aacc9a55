#include "io/workbook/workbook.hpp"

#include "io/workbook/formats.hpp"

namespace mega::workbook {

bool is_workbook(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }

std::vector<Sheet> read(const std::string& file_name, std::string_view bytes) {
  Archive archive(file_name, bytes);
  if (const std::string part = xlsx_main_part(archive); !part.empty())
    return read_xlsx(archive, part);
  if (archive.has("content.xml")) return read_ods(archive);
  archive.fail(
      "this archive is no .xlsx or .ods workbook; save it as one, or save the sheet as CSV");
}

}  // namespace mega::workbook
