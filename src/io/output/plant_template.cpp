#include "io/output/plant_template.hpp"

#include <fmt/core.h>

#include <sstream>

#include "io/output/workbook_writer.hpp"

namespace mega {
namespace {

constexpr const char* kOrders =
    R"(Order|Item|Quantity|Due date|Holding cost per hour|Late penalty per hour|Machines|Status|Fixed start|Must end by|Customer
A-101|White gloss|30|2027-01-04 12:00|1|40|Mixer 1|running|||Harbour Paints
A-102|Signal red|40|2027-01-04 16:00|2|30|||||Northern Trade
A-103|White matt|60|2027-01-05 12:00|1|25|||||Harbour Paints
A-104|Deep black|50|2027-01-05 12:00|2|30|Mixer 1||||Coachworks
A-105|White gloss|70|2027-01-05 16:00|1|40||||2027-01-06 12:00|Harbour Paints
A-106|Signal red|45|2027-01-05 16:00|2|60|||||Coachworks
A-107|Deep black|80|2027-01-06 12:00|2|20|||||Northern Trade
A-108|White matt|40|2027-01-06 16:00|1|25|Mixer 2||2027-01-06 13:00||Northern Trade
A-109|Signal red|60|2027-01-07 12:00|2|30|||||Coachworks
A-110|White gloss|90|2027-01-07 16:00|1|40|||||Harbour Paints)";

constexpr const char* kItems = R"(Item|Family|Minutes per piece
White gloss|White|6
White matt|White|5
Signal red|Red|7
Deep black|Black|6)";

constexpr const char* kMachines = R"(Machine|Speed|Available from|Down from|Down until
Mixer 1|1||2027-01-06 08:00|2027-01-06 12:00
Mixer 2|1.25|2027-01-04 10:00)";

constexpr const char* kChangeovers = R"(From / to (min)|White|Red|Black
White|0|15|15
Red|60|0|20
Black|90|45|0
First|10|10|10)";

constexpr const char* kHelp =
    R"(Orders|One row for each order. Only a duration and a due date are needed, and other columns may stay empty. Add any of your own: the plan keeps them.
Machines (of an order)|Those that may run it, with commas between. Empty: any.
Status|Empty or open; running, with its machine; finished; or cancelled.
Fixed start|The order starts just then.
Must end by|A hard limit, where the due date only costs money.
Items|What all orders of an item share. Or delete this sheet, and give the orders a column Duration (min).
Machines|A speed of 2 halves the durations. For more down times, add rows with the same machine.
Changeovers|From a row's family to a column's. First is for a machine's first order, and after a down time.
Changeover costs|A second sheet of that shape, with this name, gives what they cost.)";

std::vector<WorkbookWriter::Row> rows_of(const char* text) {
  std::vector<WorkbookWriter::Row> rows;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    WorkbookWriter::Row& row = rows.emplace_back();
    std::istringstream cells(line);
    for (std::string cell; std::getline(cells, cell, '|');)
      row.push_back(cell_value({cell, 0, Cell::kNumber}));
  }
  return rows;
}

}  // namespace

std::string plant_template(const std::string& name) {
  WorkbookWriter writer(name, std::nullopt);
  for (const auto& [sheet, text] : {std::pair{"Orders", kOrders},
                                    {"Items", kItems},
                                    {"Machines", kMachines},
                                    {"Changeovers", kChangeovers}}) {
    const std::vector<WorkbookWriter::Row> rows = rows_of(text);
    std::vector<WorkbookWriter::Column> columns(rows[0].size());
    for (std::size_t k = 0; k < columns.size(); ++k) columns[k].name = text_of(rows[0][k]);
    writer.add_table(sheet, columns, rows.size() - 1,
                     [&](std::size_t row) { return rows[row + 1]; });
  }
  std::vector<std::pair<WorkbookWriter::Column, UserValue>> help{
      {{"To plan"},
       fmt::format("mega_gpu solve plant.xlsx {} --schedule plan.xlsx --report plan.html",
                   kTemplateCalendar)}};
  for (const WorkbookWriter::Row& row : rows_of(kHelp)) help.push_back({{text_of(row[0])}, row[1]});
  writer.add_facts("Help", help);
  return writer.finish();
}

}  // namespace mega
