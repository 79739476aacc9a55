#pragma once

#include <optional>
#include <string_view>

#include "io/input/tables/cell_values.hpp"

namespace mega {

/// The numbers of a table beside the jobs, in the durations' unit. Everything throws InputError.
class SideValues {
 public:
  /// role_of(column) says what each is read like: a set-up, a date or a quantity. The options have
  /// the jobs' timeline.
  template <class RoleOf>
  SideValues(const SideTable& table, const ReadOptions& options, const RoleOf& role_of)
      : table_(table), values_(options, table.semicolons) {
    for (std::size_t column = 0; column < table.headings.size(); ++column) {
      Heading& heading = headings_.emplace_back(table.headings[column]);
      heading.role = role_of(column);
      if (!heading.unit) heading.unit = Heading(table.name).unit;
      heading.per_time = false;
      for (const Row& row : table.rows) {
        if (is_number(heading.role) && is_filled(row[column]))
          values_.observe(heading, row[column]);
      }
    }
  }

  /// Nothing for an empty cell, or without the column.
  std::optional<Decimal> operator()(const Row& row, std::optional<std::size_t> column,
                                    std::string_view what) {
    if (!column || !is_filled(row[*column])) return std::nullopt;
    const Cell& cell = row[*column];
    if (is_date(headings_[*column].role) && cell.text == "-") return std::nullopt;
    return values_.value_of(what, headings_[*column], cell,
                            [&] { return table_.places.cell(cell.offset); });
  }

  /// With the table's name before each.
  void add_notes(Notes& notes) const {
    const Notes own = values_.notes();
    for (const Notes::Note& note : own.all()) {
      if (note.is_warning) notes.warn(table_.name + ": " + note.text);
    }
  }

 private:
  const SideTable& table_;
  std::vector<Heading> headings_;
  CellValues values_;
};

}  // namespace mega
