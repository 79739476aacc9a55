#pragma once

#include <functional>
#include <string>

#include "io/input/jobs/job_list.hpp"
#include "io/input/tables/read_options.hpp"
#include "io/text/json.hpp"

// Jobs in JSON. Every reader throws InputError.

namespace mega {

/// Names a place within a list of jobs, for a message.
using JsonPlacer = std::function<std::string(const JsonPath&)>;

/// From a list of {"id", "p", "alpha", "beta"}, or from {"p": […], "alpha": […], "beta": […]}.
JobList jobs_from_json(const Json& jobs, const JsonPlacer& place, const ReadOptions& options);
/// From a file with those, bare or as {"jobs": …, "due_date": …, "machines": …}.
JobList read_json_jobs(const Text& text, const ReadOptions& options);
/// A number, or a string that holds one beyond doubt.
Decimal json_decimal(const Json& value, const char* what,
                     const std::function<std::string()>& place);

/// The jobs' numbers, as jobs_from_json() reads them.
Json jobs_json(const JobList& list);

}  // namespace mega
