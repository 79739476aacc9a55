#pragma once

#include <vector>

#include "io/input/tables/columns.hpp"

namespace mega {

/// A table of jobs in memory, whose cells can say what its columns are.
struct JobGrid {
  /// It stands after the others.
  void add_column(Heading heading, std::vector<Cell> cells) {
    columns.revise([&](std::vector<Heading>& headings) { headings.push_back(std::move(heading)); });
    for (std::size_t row = 0; row < rows.size(); ++row) rows[row].push_back(std::move(cells[row]));
  }

  Columns columns;
  std::vector<Row> rows;  ///< Each has a cell for each column.
  Places places;
};

}  // namespace mega
