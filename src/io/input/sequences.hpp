#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/input/jobs/job_list.hpp"
#include "io/text/text.hpp"
#include "mega/schedule.hpp"

// Users' own sequences: by job id, or numbered from 1 or from 0; separated by spaces, commas or
// semicolons. Ids that are numbers are read as ids. Every function throws InputError for an
// unknown, repeated or missing job.

namespace mega {

/// One sequence a line, row after row.
std::vector<JobIndex> read_population(const Text& text, const JobNames& names, std::size_t n);

/// What a file says of one schedule.
struct ClaimedSchedule {
  std::vector<JobIndex> sequence;
  std::optional<Decimal> start;
  std::optional<Decimal> cost;
};

/// A result in JSON, or one bare sequence on any number of lines, perhaps as a list or with arrows.
ClaimedSchedule read_claimed_schedule(const Text& given, const JobNames& names, std::size_t n);

}  // namespace mega
