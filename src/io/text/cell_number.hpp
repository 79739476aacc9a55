#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace mega {

/// What a spreadsheet cell says, in Decimal::parse()'s spelling, under each of the two conventions.
/// "1,5" has only the second reading, "1,234" has two that differ, and "12" two that agree.
struct CellNumber {
  explicit CellNumber(std::string_view cell);

  [[nodiscard]] bool is_number() const { return with_point || with_comma; }
  [[nodiscard]] bool is_ambiguous() const {
    return with_point && with_comma && *with_point != *with_comma;
  }

  /// With a decimal point where that is possible; empty for what is no number.
  [[nodiscard]] std::string reading() const { return with_point.value_or(with_comma.value_or("")); }

  std::optional<std::string> with_point;
  std::optional<std::string> with_comma;
};

/// The message for a number that no Decimal holds.
std::string too_many_digits(std::string_view what, std::string_view text);

}  // namespace mega
