#pragma once

#include <optional>

#include "io/input/jobs/plant_columns.hpp"
#include "io/input/tables/cell_values.hpp"
#include "io/input/tables/columns.hpp"

namespace mega {

/// Null if there is no such column, or the cell is empty.
const Cell* cell_for(Role role, const Columns& columns, const Row& row);

/// What one row's cells come to. Everything throws InputError.
class JobCells {
 public:
  /// What all rows of a file share.
  struct File {
    const Places& places;
    const ReadOptions& options;
    CellValues& values;
    Notes& notes;
    ByRole<bool> has{};  ///< Whether any row has a column for it.
    bool p_holds_setup = false;
  };

  JobCells(File& file, const Columns& columns, const Row& row)
      : file_(file), columns_(columns), row_(row) {}

  /// For the whole job, where the column is for one piece.
  std::optional<Decimal> value(Role role);
  /// Unknown words go to `unknown`.
  [[nodiscard]] JobState state(Mentions& unknown) const;
  /// Of the pieces that are left, and without its set-up. It fills `plant.setup`, `by_machine` and
  /// `is_rest`.
  Decimal duration(PlantColumns::Job& plant);
  Decimal rate(Role role);
  /// Of the duration, for a message.
  [[nodiscard]] std::size_t offset() const {
    return row_[columns_.index(Role::kP).value_or(0)].offset;
  }

 private:
  Decimal read(const Heading& heading, const Cell& cell);
  Decimal required(Role role);
  /// With `pieces` in place of the quantity.
  Decimal for_pieces(const Heading& heading, const Cell& cell,
                     const std::optional<Decimal>& pieces);
  Decimal duration_in(const Heading& heading, const Cell& cell);
  std::optional<Decimal> pieces_left();
  std::optional<Decimal> rate_of_priority();
  Decimal given_rate(const char* flag, const std::string& text);
  [[nodiscard]] Decimal checked(const std::optional<Decimal>& number, std::size_t offset) const;

  File& file_;
  const Columns& columns_;
  const Row& row_;
};

}  // namespace mega
