#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "io/input/tables/columns.hpp"

namespace mega {

/// Where a table of jobs begins, and what its columns are.
struct TableLayout {
  Table rows;  ///< At the first row after any title and header.
  Columns columns;
  Row header{};  ///< Empty if there is none.
  Notes notes{};

  [[nodiscard]] std::size_t width() const { return columns.headings().size(); }
};

/// `readings` are the same file under each separator. It finds the one with a header, or with jobs
/// in columns, or else with rows of numbers. `listed` is the user's list of columns, or empty.
/// Throws InputError rather than pass over anything that might be a job, or guess at columns with
/// names that it does not know.
TableLayout find_layout(std::span<const Table> readings, std::span<const std::string> listed);

/// For choosing among sheets.
struct HeaderStrength {
  std::size_t roles = 0;  ///< Of those that mark jobs.
  bool has_p = false;
  bool has_due = false;
  bool has_numbers = false;  ///< Below it. A list of the columns' meanings has none.
};
HeaderStrength header_strength(const Table& table, std::span<const std::string> entries = {});

}  // namespace mega
