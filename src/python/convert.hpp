#pragma once

// Between Python's values and ours, with no text in between. The caller holds the GIL.

#include <nanobind/nanobind.h>

#include "io/config/settings.hpp"
#include "io/input/jobs/job_list.hpp"
#include "io/text/json.hpp"

namespace mega::python {

/// Takes mappings, iterables, paths and scalars. A float is taken as it prints, so a float32 of 0.1
/// is 0.1, and a Decimal keeps its digits. Throws TypeError or InputError.
Json to_json(nanobind::handle value);
/// As json.loads() would give it.
nanobind::object from_json(const Json& value);

/// From the columns p, alpha, beta, due, due_from and release; the last three may be None. Throws
/// TypeError or InputError.
JobList to_jobs(const nanobind::tuple& columns);

/// From a file's path or a mapping.
Settings to_settings(nanobind::handle config);

}  // namespace mega::python
