#pragma once

#include "io/text/json.hpp"
#include "mega/general_problem.hpp"

namespace mega {

/// A job file for the recipe, with the keys that it asks for. Without machines that differ or
/// families it has only "jobs", so that a table can hold it too.
Json generated_jobs(const GeneralRecipe& recipe, std::uint64_t seed);

}  // namespace mega
