#pragma once

// Machines, durations by machine, families and set-ups in JSON. All of it throws InputError.

#include <optional>

#include "io/input/jobs/job_list.hpp"
#include "io/input/jobs/json_values.hpp"
#include "io/input/tables/read_options.hpp"

namespace mega {

struct PlantJson {
  PlacedJson jobs;  ///< A list of objects, or an object of lists.
  PlacedJson machines{};
  PlacedJson setups{};
};

/// The jobs as a table's reader can take them: with one duration each, and without the families
/// that read_plant() takes. Nothing if they are like that already.
std::optional<Json> without_plant_keys(const PlantJson& given);

/// Fills `list.plant` and `list.machines`, once the rest of the list is read.
void read_plant(const PlantJson& given, const ReadOptions& options, JobList& list);

}  // namespace mega
