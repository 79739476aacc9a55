#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "io/calendar/amount.hpp"
#include "io/workbook/archive.hpp"
#include "io/workbook/workbook.hpp"

namespace mega::workbook {

inline constexpr std::size_t kMaxColumns = 16'384;
inline constexpr std::size_t kMaxRows = 16'777'216;

/// Collects a sheet's cells, for either format. Rows and columns count from 0.
class SheetBuilder {
 public:
  SheetBuilder(Archive& archive, std::string name, bool hidden);

  /// An empty cell is dropped.
  void set(std::size_t row, std::size_t column, Cell cell);
  /// Refuses so many more cells at once, where setting them would first fill the memory.
  void require_room(std::size_t cells) const { archive_.require_room(cells * sizeof(Cell)); }
  void hide(std::size_t row) { hidden_rows_.push_back(row); }
  /// The cell's value also holds for the rows below it, up to `last_row`.
  void merge_down(std::size_t row, std::size_t column, std::size_t last_row) {
    merges_.push_back({row, column, last_row});
  }
  Sheet finish();

 private:
  struct Merge {
    std::size_t row;
    std::size_t column;
    std::size_t last_row;
  };

  void fill_merged_cells(Notes& notes);

  Archive& archive_;
  std::string name_;
  bool hidden_;
  std::map<std::size_t, Row> rows_;
  std::vector<std::size_t> hidden_rows_;
  std::vector<Merge> merges_;
};

/// A number's cell. It keeps what its format adds to the meaning: the zeros that pad an id to
/// `least_digits`, and `suffix` if that is a unit of time.
Cell number_cell(std::string_view stored, std::size_t least_digits, std::string_view suffix);
inline Cell duration_cell(double seconds) { return {duration_text(seconds), 0, Cell::kNumber}; }

}  // namespace mega::workbook
