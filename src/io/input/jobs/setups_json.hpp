#pragma once

#include <functional>
#include <span>

#include "io/input/jobs/job_list.hpp"
#include "io/input/jobs/json_values.hpp"

namespace mega {

/// Whether a value of "setups" names families.
inline bool is_by_family(const PlacedJson& setups) { return static_cast<bool>(setups["families"]); }

/// Reads one value of "setups" for each of `list.plant.tables`, and gives the jobs their families.
/// Each table may have families of its own, or none, so all are laid out anew over one set.
/// family_of(job) is the job's value of "family". Throws InputError.
void read_setups(std::span<const PlacedJson> given,
                 const std::function<PlacedJson(std::size_t)>& family_of, JsonTimes& times,
                 JobList& list);

}  // namespace mega
