#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "io/calendar/moment.hpp"
#include "io/calendar/units.hpp"
#include "io/input/tables/column_names.hpp"

namespace mega {

/// What the name of a column says, such as "Holding cost (€/piece/day)".
struct Heading {
  Heading() = default;
  explicit Heading(std::string_view cell);

  std::string text;
  std::string key;  ///< Its folded words without the units, joined.
  Role role = Role::kUnknown;
  std::size_t rank = 0;  ///< The lower, the surer the role.
  ColumnNames::Trait trait = ColumnNames::kPlain;
  std::string why_not;    ///< Why it is not honoured, or is harmless.
  bool is_given = false;  ///< The user has said what it is.
  std::string machine;    ///< Whose durations it holds, if each has a column.

  std::optional<Unit> unit;
  bool per_time = false;  ///< It says "per" before the unit.
  bool per_piece = false;
  std::int64_t lot = 1;      ///< For how many pieces, as in "h/1000".
  bool may_be_flat = false;  ///< A fee, with no unit of time.
  bool is_flat = false;
  bool may_be_result = false;      ///< As "Tardiness (min)".
  bool has_unknown_words = false;  ///< They may change its unit, as in "per fortnight".
  bool only_units = false;         ///< It has no name, as in a row of units below the header.
  std::optional<DateOrder> date_order;
};

}  // namespace mega
