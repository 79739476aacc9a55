#pragma once

// The tables beside the jobs': further sheets, files or frames. Their content says what each is.

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/input/tables/heading.hpp"
#include "io/input/tables/inspection.hpp"
#include "io/text/notes.hpp"
#include "io/text/table.hpp"

namespace mega {

struct SideTable {
  enum Kind : std::uint8_t {
    kMachines,
    kChangeoverList,    ///< A row for each pair of families.
    kChangeoverMatrix,  ///< A row is the family before, and a column the one after.
    kItems,             ///< It adds its columns to the jobs that name its rows.
  };
  /// Of a column of the first two kinds.
  enum Part : std::uint8_t {
    kMachine,
    kSpeed,
    kAvailableFrom,
    kDownFrom,
    kDownUntil,
    kFrom,
    kTo,
    kTime,
    kCost,
    kOther
  };

  /// With its header in the first row that has two cells, or else in the first. None if it is
  /// empty.
  static std::optional<SideTable> of(const std::string& name, Table table);

  /// The cell is empty if there is no such column.
  [[nodiscard]] Cell cell(const Row& row, Part part) const;
  [[nodiscard]] std::optional<std::size_t> column(Part part) const;
  /// Of a matrix, by its corner or its name.
  [[nodiscard]] bool holds_costs() const;
  void warn_of_unread_columns(Notes& notes) const;
  [[nodiscard]] Inspection::Sheet inspected() const;

  std::string name;  ///< Of the sheet or the file.
  Kind kind = kItems;
  Row header;
  std::vector<Heading> headings;
  std::vector<Part> parts;
  std::vector<Row> rows;  ///< Each has a cell for each column.
  Places places;
  bool semicolons = false;
  std::shared_ptr<const Text> text{};  ///< That `places` refers to, if any.
};

struct SideTables {
  /// In the order of their first rows.
  [[nodiscard]] std::vector<std::string> machine_names() const;
  /// Folded.
  [[nodiscard]] std::vector<std::string> family_names() const;

  std::vector<SideTable> all;
};

/// In place of a family, for a machine's first job.
bool means_first(const std::string& folded_name);

}  // namespace mega
