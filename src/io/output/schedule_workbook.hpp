#pragma once

#include <string>

#include "io/input/scaling/instance.hpp"
#include "mega/general_solve.hpp"

namespace mega {

/// The bytes of an .xlsx file, with sheets for the schedule, the cost and the notes, the late jobs,
/// and each machine. Throws WriteError with `name` in it.
std::string schedule_workbook(const std::string& name, const Instance& instance,
                              const GeneralSolution& solution);

}  // namespace mega
