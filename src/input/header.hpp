#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "input/job_list.hpp"
#include "text/csv.hpp"

namespace mega {

/// The columns whose names say that they hold each part of a job.
struct HeaderColumns {
  explicit HeaderColumns(const Row& row);

  /// How many of p, α and β have a column.
  [[nodiscard]] std::ptrdiff_t found() const;

  std::array<std::vector<std::size_t>, kFieldCount> fields;
  std::array<std::vector<std::size_t>, kDateCount> dates;
  std::vector<std::size_t> id;
};

}  // namespace mega
