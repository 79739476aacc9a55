#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace mega::workbook {

/// What an .xlsx cell's format says of its number. Dates and durations are stored as days.
struct NumberFormat {
  /// One of those that ECMA-376 numbers and a file need not spell out.
  static NumberFormat built_in(unsigned id);
  static NumberFormat parse(std::string_view code);

  bool shows_date = false;
  bool shows_time = false;
  std::size_t least_digits = 0;  ///< Before the point.
  std::string suffix;            ///< Literal text after the digits.
};

}  // namespace mega::workbook
