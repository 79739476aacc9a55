#pragma once

#include <array>
#include <cstddef>
#include <optional>

#include "input/job_list.hpp"
#include "text/csv.hpp"

namespace mega {

/// Where a table of jobs begins, and what its columns are.
struct TableLayout {
  RowReader rows;  ///< At the first row after any title and header.
  std::array<std::size_t, kFieldCount> fields{};
  std::optional<std::size_t> id{};
  std::array<std::optional<std::size_t>, kDateCount> dates{};
  std::size_t width = 0;
  bool has_header = false;
};

/// Finds the separator and the header, or else the first row of numbers. Throws InputError rather
/// than pass over anything that might be a job, or guess at columns with names that it does not
/// know.
TableLayout find_layout(const Text& text);

/// The number in a row of just one whole number, as the OR-Library's files have for their counts.
std::optional<std::uint64_t> lone_count(const Row& row);
bool is_comment(const Row& row);

}  // namespace mega
