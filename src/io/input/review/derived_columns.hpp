#pragma once

#include "io/input/review/job_grid.hpp"

namespace mega {

/// Sets aside the columns whose numbers follow from those that are read, such as a tardiness that a
/// sheet works out, or a total. Returns whether that shows the duration to hold the set-up already.
bool set_aside_derived_columns(JobGrid& grid, Notes& notes);

}  // namespace mega
