#pragma once

#include <map>
#include <vector>

#include "io/input/tables/columns.hpp"
#include "io/input/tables/row_kinds.hpp"
#include "io/input/tables/summary_rows.hpp"

namespace mega {

/// A table of jobs in memory, whose cells can say what its columns are.
struct JobGrid {
  static bool is_total(const Row& row) {
    return label_of(row[std::min(margin_of(row), row.size() - 1)].text) == RowLabel::kTotal;
  }

  /// Before a change of its cells.
  void keep_as_written(std::size_t column) {
    const auto [entry, is_new] = written.try_emplace(column);
    for (std::size_t row = 0; is_new && row < rows.size(); ++row)
      entry->second.push_back(rows[row][column]);
  }
  [[nodiscard]] Cell& as_written(std::size_t row, std::size_t column) {
    const auto kept = written.find(column);
    return kept != written.end() ? kept->second[row] : rows[row][column];
  }

  /// It stands after the others.
  void add_column(Heading heading, std::vector<Cell> cells) {
    columns.revise([&](std::vector<Heading>& headings) { headings.push_back(std::move(heading)); });
    for (std::size_t row = 0; row < rows.size(); ++row) rows[row].push_back(std::move(cells[row]));
  }

  Columns columns;
  std::vector<Row> rows;  ///< Each has a cell for each column.
  Places places;
  std::map<std::size_t, std::vector<Cell>> written;  ///< The columns that have been changed.
};

}  // namespace mega
