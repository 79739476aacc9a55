#pragma once

#include <cmath>
#include <optional>

#include "io/calendar/amount.hpp"
#include "io/calendar/timeline.hpp"
#include "io/input/tables/heading.hpp"
#include "io/text/csv.hpp"
#include "io/text/notes.hpp"

namespace mega {

/// The cells of due and release dates that are dates, and not times from the start. For CellValues,
/// which gives each cell with its `amount`, if it has one.
class DateCells {
 public:
  explicit DateCells(std::optional<DateOrder> order) : given_order_(order) {}

  void observe(const Heading& heading, const Cell& cell, const std::optional<Amount>& amount);
  /// Once all are observed: the sum of the durations as they are written.
  void set_work(double work) { work_ = work; }

  [[nodiscard]] bool has_dates(Role role) const { return seen_[role].dates; }
  /// Nothing for a time from the start. Throws InputError, without a place.
  std::optional<Decimal> time(const Heading& heading, const Cell& cell,
                              const std::optional<Amount>& amount, const Timeline& timeline);
  /// Once all times are read.
  [[nodiscard]] Notes notes(const Timeline& timeline) const;

 private:
  struct Seen {
    bool dates = false;
    std::size_t midnights = 0;  ///< Dates at 00:00, or without a time.
    std::size_t times_of_day = 0;
    bool all_compact = true;  ///< Its bare numbers have the form 20261218.
    double least = HUGE_VAL;  ///< Of its bare numbers.
    double most = -HUGE_VAL;
  };

  [[nodiscard]] Decimal date(const Heading& heading, const WrittenDate& written, const Cell& cell,
                             const Timeline& timeline);
  [[nodiscard]] bool are_serials(Role role, const Timeline& timeline) const;

  std::optional<DateOrder> given_order_;
  std::optional<DateOrder> shown_order_;
  ByRole<Seen> seen_{};
  double work_ = 0;
  Notes notes_;
};

/// Throws InputError, without a place.
[[noreturn]] void refuse_cell(Role role, const Cell& cell, std::string_view cause);

}  // namespace mega
