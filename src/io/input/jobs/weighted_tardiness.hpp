#pragma once

#include <cstdint>
#include <optional>

#include "io/input/jobs/job_list.hpp"
#include "io/text/text.hpp"

namespace mega {

/// Job set `k` of the OR-Library's wt40.txt, wt50.txt or wt100.txt, or no jobs if there is no such
/// set. Nothing for a file of another shape. Throws InputError.
std::optional<JobList> read_weighted_tardiness(const Text& text, std::uint32_t k);

}  // namespace mega
