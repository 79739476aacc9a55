#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include "io/input/tables/roles.hpp"
#include "io/text/csv.hpp"

namespace mega {

/// What each sheet and column of a file is taken for, in words for the user.
struct Inspection {
  struct Column {
    std::string name;
    std::string role;
    std::string unit;
    std::vector<std::string> values;  ///< Its first few that differ.
    Role read_as =
        Role::kUnknown;  ///< For one of the jobs' numbers, whose cells may give the unit.
  };
  struct Sheet {
    void add(Column column, std::span<const Row> rows, std::size_t index) {
      constexpr std::size_t kMostValues = 3;
      for (const Row& row : rows) {
        if (column.values.size() == kMostValues) break;
        if (index < row.size() && is_filled(row[index]) &&
            std::ranges::count(column.values, row[index].text) == 0)
          column.values.push_back(row[index].text);
      }
      columns.push_back(std::move(column));
    }

    std::string name;
    std::string use;
    std::vector<Column> columns{};
  };

  std::vector<Sheet> sheets;
};

}  // namespace mega
