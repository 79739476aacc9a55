#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/input/scaling/instance.hpp"

namespace mega {

/// A user's schedule that gives each job its machine and its time.
struct TimedSchedule {
  struct Entry {
    JobIndex job;
    std::uint32_t machine;  ///< From 0.
    Decimal start;
    std::optional<Decimal> end;
  };

  std::vector<Entry> entries;  ///< At most one for each job.
  std::optional<Decimal> cost;
  double end_tolerance = 0;  ///< A date shows only whole seconds.
  bool has_dates = false;

  // Each of these is a sentence with its place.
  std::vector<std::string> unknown_jobs;
  std::vector<std::string> bad_rows;  ///< They give no entry.
  std::vector<std::string> doubts;    ///< About rows that give one.
  std::vector<JobIndex> missing;      ///< They have no row.
};

/// From a result's "schedule", or from a table or a workbook's first sheet with the columns job,
/// start, and perhaps machine and end. Times may be dates. Nothing for text of another kind. Throws
/// InputError.
std::optional<TimedSchedule> read_timed_schedule(const std::string& name, std::string_view bytes,
                                                 const Instance& instance,
                                                 std::optional<DateOrder> order);

}  // namespace mega
