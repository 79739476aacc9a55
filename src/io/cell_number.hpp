#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace mega::io {

/// What a spreadsheet cell says, in Decimal::parse()'s spelling, under each of the two conventions.
/// "1,5" has only the second reading, "1,234" has two that differ, and "12" two that agree.
struct CellNumber {
  explicit CellNumber(std::string_view cell);

  [[nodiscard]] bool is_number() const { return with_point || with_comma; }
  [[nodiscard]] bool is_ambiguous() const {
    return with_point && with_comma && *with_point != *with_comma;
  }

  std::optional<std::string> with_point;
  std::optional<std::string> with_comma;
};

}  // namespace mega::io
