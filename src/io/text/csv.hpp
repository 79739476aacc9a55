#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/text.hpp"

namespace mega {

struct Cell {
  enum Kind : std::uint8_t {
    kText,
    kNumber,        ///< It was stored as one, so a point in it is a decimal point.
    kUncalculated,  ///< A formula without a stored value.
    kCutOff,        ///< The file ends before it, in the middle of a line.
  };

  std::string text;  ///< Unquoted and trimmed.
  std::size_t offset = 0;
  Kind kind = kText;
};

using Row = std::vector<Cell>;

inline bool is_filled(const Cell& cell) { return !cell.text.empty(); }

/// Reads separated values as RFC 4180 has them, and as spreadsheets bend it.
class RowReader {
 public:
  /// A `separator` of ' ' stands for any run of spaces and tabs.
  RowReader(const Text& text, char separator, std::size_t most_cells = 16'384)
      : text_(&text), separator_(separator), most_cells_(most_cells) {}

  /// The next row that is not empty, without its trailing empty cells. False at the end.
  /// Throws InputError for a quotation that is never closed.
  bool next(Row& row);
  /// Goes on at the start of the next line, as if the last row had never been begun.
  void skip_line_from(std::size_t offset);

  /// In the last row, with its trailing empty cells.
  [[nodiscard]] std::size_t cells_written() const { return cells_written_; }
  [[nodiscard]] char separator() const { return separator_; }
  [[nodiscard]] std::size_t offset() const { return at_; }
  [[nodiscard]] const Text& text() const { return *text_; }

 private:
  [[nodiscard]] bool ends_cell(char c) const;
  void skip_padding();
  Cell read_cell();
  std::string read_quotation();

  const Text* text_;
  char separator_;
  std::size_t most_cells_;
  std::size_t at_ = 0;
  std::size_t cells_written_ = 0;
};

/// `text` as one CSV cell that a spreadsheet shows as text, and never runs as a formula.
std::string csv_cell(std::string_view text);
/// Such a cell's text, once read, without the apostrophes that csv_cell() added.
std::string from_csv_cell(std::string_view text);

}  // namespace mega
