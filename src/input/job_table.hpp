#pragma once

#include <cstdint>

#include "input/job_list.hpp"
#include "text/text.hpp"

namespace mega {

/// Reads CSV, TSV or OR-Library text. It checks all of the file's job sets and keeps number `k`,
/// or none if there is no such set.
JobList read_job_table(const Text& text, std::uint32_t k);

}  // namespace mega
