#pragma once

#include <filesystem>

#include "io/input/scaling/instance.hpp"
#include "mega/general_solve.hpp"

namespace mega {

/// Throws InputError for a name that promises a kind of workbook that is not written.
void check_schedule_name(const std::filesystem::path& path);

/// A workbook if the name ends in .xlsx, and else CSV. Throws WriteError.
void write_schedule(const std::filesystem::path& path, const Instance& instance,
                    const GeneralSolution& solution);

}  // namespace mega
