#include "input/reference_values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "text/cell_number.hpp"
#include "text/csv.hpp"
#include "text/strings.hpp"

namespace mega {

ReferenceValues::ReferenceValues(const Text& text, const std::string& column) {
  const std::size_t mark = text.content.find_first_of(",;\t");
  RowReader rows(text, mark == std::string::npos ? ',' : text.content[mark]);
  Row row;
  rows.next(row);
  const std::size_t width = row.size();
  const std::array<std::string, 4> names{"n", "k", "h", column};
  std::array<std::size_t, 4> columns{};
  for (std::size_t i = 0; i < names.size(); ++i) {
    const auto named = [&](const Cell& cell) {
      return lower_case(cell.text) == lower_case(names[i]);
    };
    columns[i] =
        static_cast<std::size_t>(std::find_if(row.begin(), row.end(), named) - row.begin());
    if (columns[i] == width)
      text.fail(row.empty() ? 0 : row.front().offset,
                fmt::format("the header has no column {}", cited(names[i])));
  }

  const auto number = [&](std::size_t i) {
    if (columns[i] >= row.size())
      text.fail(row.back().offset, fmt::format("{} is missing", names[i]));
    const Cell& cell = row[columns[i]];
    const CellNumber readings(cell.text);
    const bool plain = rows.separator() != ';' && Decimal::is_well_formed(cell.text);
    if (readings.is_ambiguous() && !plain)
      text.fail(cell.offset,
                fmt::format("{} is ambiguous: {}; write it without a thousands separator", names[i],
                            cited(cell.text)));
    const auto value = Decimal::parse(readings.reading());
    if (!value || value->digits < 0)
      text.fail(cell.offset,
                fmt::format("{} is not a number, 0 or more: {}", names[i], cited(cell.text)));
    return *value;
  };
  while (rows.next(row)) {
    if (row.size() > width) text.fail(row[width].offset, "this row has more cells than the header");
    if (columns[3] >= row.size() || row[columns[3]].text.empty()) continue;
    if (!values_
             .emplace(std::tuple{number(0).text(), number(1).text(), number(2).text()}, number(3))
             .second) {
      text.fail(row.front().offset, "this n, k and h are repeated");
    }
  }
}

std::optional<Decimal> ReferenceValues::find(std::int64_t n, std::int64_t k,
                                             const Decimal& h) const {
  const auto entry = values_.find({std::to_string(n), std::to_string(k), h.text()});
  return entry == values_.end() ? std::nullopt : std::optional(entry->second);
}

}  // namespace mega
