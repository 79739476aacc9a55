#pragma once

#include <cstdint>

#include "input/job_list.hpp"
#include "text/text.hpp"

namespace mega {

/// Job set `k`, from 1, of a file in any format; its content says which. Throws InputError.
JobList read_jobs(const Text& text, std::uint32_t k);

}  // namespace mega
