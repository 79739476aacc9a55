#pragma once

#include <optional>
#include <span>

#include "io/input/tables/row_kinds.hpp"

namespace mega {

/// A row that names the columns, with what the rows above and below it add to the names.
struct Header {
  Row cells;
  std::size_t first_row;  ///< Among the top rows.
  std::size_t last_row;
  std::size_t roles;  ///< How many it names.
};

/// Adds the row's units to the names, if it has nothing else or is only a rule of dashes.
bool join_row_of_units(Row& header, const Row& below);

bool names_p(const Cell& cell);

/// The row that names the most roles, if one names two, or p with a duration below it.
std::optional<Header> find_header(std::span<const TopRow> top);

/// top[row] as a header, whatever it names.
Header header_at(std::span<const TopRow> top, std::size_t row);

/// The table turned, if its first column is a header and the jobs stand side by side.
std::optional<Table> transposed(std::span<const TopRow> top);

}  // namespace mega
