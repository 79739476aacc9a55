#pragma once

#include <span>
#include <string>

#include "io/input/scaling/instance.hpp"

namespace mega {

/// The report's section with a lane for each machine. `plan` is in order of start.
std::string machine_chart(const Instance& instance, const GeneralProblem& problem,
                          std::span<const ScheduledJob> plan);

}  // namespace mega
