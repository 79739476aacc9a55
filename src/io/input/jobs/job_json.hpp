#pragma once

#include "io/input/jobs/plant_json.hpp"

// Jobs in JSON. Every reader throws InputError.

namespace mega {

/// From a list of {"id", "p", "alpha", "beta"}, or from {"p": […], "alpha": […], "beta": […]}.
JobList jobs_from_json(const PlantJson& given, const ReadOptions& options);
/// From a file with those, bare or as {"jobs": …, "due_date": …, "machines": …, "setups": …}.
JobList read_json_jobs(const Text& text, const ReadOptions& options);

/// From an object with a list for each column.
Table table_from_json(const PlacedJson& columns);

/// The jobs' numbers, as jobs_from_json() reads them.
Json jobs_json(const JobList& list);

}  // namespace mega
