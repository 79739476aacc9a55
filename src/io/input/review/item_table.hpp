#pragma once

#include "io/input/review/job_grid.hpp"
#include "io/input/tables/side_tables.hpp"

namespace mega {

/// Adds the table's columns to the jobs, by a column that both have, such as the item. A table with
/// a row for each item and machine gives a column of durations for each machine. Returns false if
/// they share no such column. Throws InputError for an item that is missing or repeated.
bool add_item_columns(JobGrid& jobs, const SideTable& items, Notes& notes);

}  // namespace mega
