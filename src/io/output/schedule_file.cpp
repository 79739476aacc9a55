#include "io/output/schedule_file.hpp"

#include <fmt/format.h>

#include "io/output/schedule_table.hpp"
#include "io/output/schedule_workbook.hpp"
#include "io/text/csv.hpp"
#include "io/text/output_file.hpp"
#include "io/text/strings.hpp"
#include "io/text/words.hpp"

namespace mega {

void check_schedule_name(const std::filesystem::path& path) {
  if (is_among(lower_case(path.extension().string()), ".xls .xlsm .xlsb .ods .numbers"))
    throw InputError(
        fmt::format("output.schedule: {} cannot be written; use .xlsx or .csv", path.string()));
}

void write_schedule(const std::filesystem::path& path, const Instance& instance,
                    const GeneralSolution& solution) {
  if (lower_case(path.extension().string()) == ".xlsx")
    return write_file(path, schedule_workbook(path.string(), instance, solution));
  const ScheduleTable table(instance, solution);
  OutputFile file(path);
  file.write(fmt::format("{}\n", fmt::join(table.header(), ",")));
  for (std::size_t position = 0; position < table.size(); ++position) {
    std::string line;
    for (const ScheduleTable::Value& value : table.row(position))
      line +=
          (std::holds_alternative<std::string>(value) ? csv_cell(text_of(value)) : text_of(value)) +
          ',';
    line.back() = '\n';
    file.write(line);
  }
  file.commit();
}

}  // namespace mega
