#pragma once

#include <span>

#include "io/input/jobs/job_list.hpp"
#include "io/input/tables/read_options.hpp"
#include "io/text/table.hpp"

namespace mega {

/// Reads a sheet, or CSV, TSV or OR-Library text under each separator. It checks the shape of all
/// the file's job sets and keeps number k. Throws InputError.
JobList read_job_table(std::span<const Table> readings, const ReadOptions& options);

}  // namespace mega
