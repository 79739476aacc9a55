#pragma once

#include "io/input/review/job_grid.hpp"
#include "io/input/tables/read_options.hpp"

namespace mega {

/// Lets the cells correct what the headers say. It finds the names of machines, families and
/// priorities, yes and no, and empty columns. A column of units or of times of day is merged into
/// the one that it belongs to.
void review_columns(JobGrid& grid, const ReadOptions& options, Notes& notes);

}  // namespace mega
