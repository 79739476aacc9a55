#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/calendar/units.hpp"
#include "io/text/cell_number.hpp"

namespace mega {

/// A number as a cell holds it, with any units: 90, 90 min, 1h30, 1:30, 0 days 01:30:00, PT90M,
/// 60 €/h, or the dash that accountants write for 0.
struct Amount {
  struct Term {
    CellNumber number;
    std::optional<Unit> unit;
  };

  /// 1:30 has its first part in `clock_unit`, unless the cell names one. Nothing for other text.
  static std::optional<Amount> parse(std::string_view cell, Unit clock_unit = Unit::kHour);

  [[nodiscard]] bool is_bare() const { return !terms.front().unit && !per; }

  std::vector<Term> terms;  ///< They add up.
  std::optional<Unit> per;
  bool is_clock = false;  ///< It could be a time of day.
  bool is_dash = false;
};

/// As 1:30:00, to the millisecond.
std::string duration_text(double seconds);

}  // namespace mega
