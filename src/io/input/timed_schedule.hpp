#pragma once

#include <optional>
#include <vector>

#include "io/input/scaling/instance.hpp"
#include "io/text/table.hpp"

namespace mega {

/// A user's schedule that gives each job its machine and its time.
struct TimedSchedule {
  struct Entry {
    JobIndex job;
    std::uint32_t machine;  ///< From 0.
    Decimal start;
    std::optional<Decimal> end;
  };

  std::vector<Entry> entries;  ///< One for each job.
  std::optional<Decimal> cost;
  double end_tolerance = 0;  ///< A date shows only whole seconds.
};

// Both give nothing for another kind of file. They throw InputError, also for an unknown, repeated
// or missing job.

/// From a result's "schedule", or from a table as below.
std::optional<TimedSchedule> read_timed_schedule(const Text& text, const Instance& instance,
                                                 std::optional<DateOrder> order);
/// From a table with the columns job, start, and perhaps machine and end. Times may be dates.
std::optional<TimedSchedule> read_timed_schedule(Table table, const Instance& instance,
                                                 std::optional<DateOrder> order);

}  // namespace mega
