#pragma once

#include <string>

#include "io/input/jobs/job_list.hpp"
#include "io/input/tables/read_options.hpp"

namespace mega {

/// The jobs of a file in any format; its content says which. Throws InputError.
JobList read_jobs(const std::string& name, std::string bytes, const ReadOptions& options = {});

/// For ReadOptions::tables: the one of a text file, or a workbook's visible sheets. Throws
/// InputError.
std::vector<SideTable> read_side_tables(const std::string& name, std::string bytes);

}  // namespace mega
