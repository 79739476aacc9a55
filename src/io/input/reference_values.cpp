#include "io/input/reference_values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "io/text/cell_number.hpp"
#include "io/text/csv.hpp"
#include "io/text/strings.hpp"

namespace mega {
namespace {

std::string canonical_name(const std::filesystem::path& path) {
  std::error_code unreadable;
  const std::filesystem::path resolved = std::filesystem::weakly_canonical(path, unreadable);
  return unreadable ? path : resolved;
}

}  // namespace

ReferenceValues::ReferenceValues(const Text& text, const std::string& column,
                                 const std::filesystem::path& folder) {
  const std::size_t mark = text.content.find_first_of(",;\t");
  RowReader rows(text, mark == std::string::npos ? ',' : text.content[mark]);
  Row row;
  rows.next(row);
  const std::size_t width = row.size();
  enum Column : std::size_t { kN, kK, kH, kValue, kFile, kMachines };
  const std::array<std::string, 6> names{"n", "k", "h", column, "file", "machines"};
  std::array<std::size_t, 6> columns{};
  for (std::size_t i = 0; i < names.size(); ++i) {
    const auto named = [&](const Cell& cell) {
      return lower_case(cell.text) == lower_case(names[i]);
    };
    columns[i] =
        static_cast<std::size_t>(std::find_if(row.begin(), row.end(), named) - row.begin());
  }
  by_file_ = columns[kFile] < width && columns[kH] == width;
  for (std::size_t i = by_file_ ? kValue : kN; i <= kValue; ++i) {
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
    if (columns[kValue] >= row.size() || row[columns[kValue]].text.empty()) continue;
    const auto count = [&](Column i) { return columns[i] == width ? "1" : number(i).text(); };
    if (by_file_ && columns[kFile] >= row.size()) text.fail(row.back().offset, "file is missing");
    const std::array key =
        by_file_ ? std::array{canonical_name(folder / row[columns[kFile]].text), count(kK),
                              count(kMachines)}
                 : std::array{number(kN).text(), number(kK).text(), number(kH).text()};
    if (!values_.emplace(key, number(kValue)).second) {
      text.fail(row.front().offset, by_file_ ? "this file, k and machines are repeated"
                                             : "this n, k and h are repeated");
    }
  }
}

std::optional<Decimal> ReferenceValues::find(const Key& key) const {
  const std::string k = std::to_string(key.k);
  auto entry = values_.end();
  if (by_file_ && key.file && !key.h) {
    entry = values_.find({canonical_name(*key.file), k, std::to_string(key.machines)});
  } else if (!by_file_ && key.h && key.machines == 1) {
    entry = values_.find({std::to_string(key.n), k, key.h->text()});
  }
  return entry == values_.end() ? std::nullopt : std::optional(entry->second);
}

}  // namespace mega
