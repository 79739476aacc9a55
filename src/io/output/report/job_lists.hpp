#pragma once

// The report's sections that list jobs. Each name leads to its bar. `plan` is in order of start,
// with the down times.

#include <span>
#include <string>

#include "io/input/scaling/instance.hpp"

namespace mega {

std::string late_section(const Instance& instance, std::span<const ScheduledJob> plan);
/// For each machine, in running order.
std::string plan_section(const Instance& instance, std::span<const ScheduledJob> plan);

}  // namespace mega
