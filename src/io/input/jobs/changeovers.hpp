#pragma once

#include "io/input/jobs/plant_columns.hpp"
#include "io/input/tables/machine_names.hpp"

namespace mega {

/// Gives the list its families and set-ups: from tables of changeovers, or else from each job's
/// tool and set-up time. Returns whether those times are used up so. Throws InputError.
bool build_changeovers(const PlantColumns& given, const MachineNames& machines,
                       const ReadOptions& options, JobList& list);

}  // namespace mega
