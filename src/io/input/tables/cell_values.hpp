#pragma once

#include <bitset>
#include <functional>
#include <optional>
#include <string>

#include "io/calendar/amount.hpp"
#include "io/input/tables/date_cells.hpp"
#include "io/input/tables/heading.hpp"
#include "io/input/tables/read_options.hpp"
#include "io/text/csv.hpp"
#include "io/text/notes.hpp"

namespace mega {

/// Turns cells into numbers in the durations' unit. It must first observe all of them, since the
/// other cells settle a decimal comma, the order of day and month, and the unit.
class CellValues {
 public:
  /// Among `semicolons`, a point may well separate thousands.
  CellValues(const ReadOptions& options, bool semicolons)
      : timeline_(options.timeline), dates_(options.date_order), semicolons_(semicolons) {}

  /// Returns the number roughly, and in seconds if the cell has a unit. NaN if there is none.
  double observe(const Heading& heading, const Cell& cell);
  /// Once all are observed. Throws InputError, without a place.
  void settle_unit();
  /// Of a cell that is filled. A date before time 0 is negative. Throws InputError, without a
  /// place.
  Decimal value(const Heading& heading, const Cell& cell);
  /// The same for a cell that is only read like its heading's role. A message calls it `what`, and
  /// has the place.
  Decimal value_of(std::string_view what, const Heading& heading, const Cell& cell,
                   const std::function<std::string()>& place);

  [[nodiscard]] const Timeline& timeline() const { return timeline_; }
  /// Whether any of its cells is a number or a date.
  [[nodiscard]] bool has_values(Role role) const {
    return seen_[role].any || dates_.has_dates(role);
  }
  /// Such as " in minutes", " per hour" or " as dates". Empty if there are no units.
  [[nodiscard]] std::string unit_words(Role role) const;
  /// Once all values are read.
  [[nodiscard]] Notes notes() const;

 private:
  struct Seen {
    void add(double written) {
      any = true;
      sum += written;
    }

    std::bitset<16> units;
    bool any = false;
    bool bare = false;  ///< A number with no unit in its cell or its heading.
    double sum = 0;     ///< Of its numbers as they are written.
  };

  [[nodiscard]] Decimal number(Role role, const CellNumber& written, const Cell& cell);
  [[nodiscard]] Decimal amount(const Heading& heading, const Amount& written, const Cell& cell);
  [[nodiscard]] Decimal converted(Role role, const Decimal& value, std::optional<Unit> unit);
  void assume_unit();

  Timeline timeline_;
  DateCells dates_;
  bool semicolons_;
  ByRole<Seen> seen_{};
  std::optional<Unit> heading_unit_;  ///< Of p.
  bool saw_point_ = false;
  bool saw_comma_ = false;
  Notes notes_;
};

}  // namespace mega
