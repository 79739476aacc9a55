#pragma once

#include <string>
#include <string_view>

#include "io/input/jobs/job_list.hpp"
#include "io/input/tables/read_options.hpp"

namespace mega {

/// From the sheet that the options name, or else the one that holds jobs. Throws InputError.
JobList read_job_sheet(const std::string& name, std::string_view bytes, const ReadOptions& options);

}  // namespace mega
