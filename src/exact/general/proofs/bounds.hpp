#pragma once

#include <functional>

#include "search/iterated/timetable.hpp"
#include "system/limits.hpp"

namespace mega::exact::general {

/// Unwinds the search once its bounds meet.
struct Proven {};

/// What a proof knows of the optimum: a schedule above it, and a bound below.
class Bounds {
 public:
  struct Listener {
    std::function<void(const search::Timetable&)> on_schedule;
    std::function<void(Cost)> on_bound;
  };

  Bounds(search::Timetable first, const Limits& limits, Listener listener);

  [[nodiscard]] const search::Timetable& best() const { return best_; }
  [[nodiscard]] Cost upper() const { return best_.cost(); }
  [[nodiscard]] Cost lower() const { return lower_; }

  /// Throws Proven if the bounds meet, and Stopped if the limits say so. The rest end with this.
  void throw_if_done() const;
  /// For a bound on all schedules. Throws ValidationError if a known one costs less.
  void raise(Cost bound);
  /// For a method that has dropped the schedules that cost upper() or more, and bounds the rest.
  void raise_for_cheaper(Cost bound) { raise(std::min(bound, upper())); }
  /// Takes the sequences, or the parts of them, that are cheaper than the best.
  void offer(const Sequences& sequences);

 private:
  const Limits& limits_;
  Listener listener_;
  search::Timetable best_;
  Cost lower_ = 0;
};

}  // namespace mega::exact::general
