#pragma once

#include <optional>
#include <vector>

#include "input/job_list.hpp"
#include "mega/schedule.hpp"
#include "text/text.hpp"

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
};

/// From a result's "schedule", or from a table with the columns job, start, and perhaps machine and
/// end. Nothing for another file. Throws InputError, also for an unknown, repeated or missing job.
std::optional<TimedSchedule> read_timed_schedule(const Text& text, const JobNames& names,
                                                 std::size_t n, std::uint32_t machines);

}  // namespace mega
