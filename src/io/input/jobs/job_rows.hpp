#pragma once

#include <functional>

#include "io/input/jobs/job_list.hpp"
#include "io/input/tables/columns.hpp"
#include "io/input/tables/read_options.hpp"

namespace mega {

/// A file's rows below its header, in whatever format it came.
struct JobRows {
  /// The row has a cell for each column.
  using Visit = std::function<void(const Columns&, const Row&)>;

  std::function<void(const Visit&)> for_each;  ///< It may be called several times.
  Places places;
  bool semicolons = false;
  /// Each row is an object that a program wrote: never a total, and with a number if it has no id.
  bool are_records = false;
  bool has_header = true;
};

/// Throws InputError.
JobList read_job_rows(const JobRows& rows, const ReadOptions& options);

}  // namespace mega
