#pragma once

#include "io/input/scaling/instance.hpp"
#include "io/output/report/chart.hpp"

namespace mega {

/// In the user's unit, from the problem's time `first` to `last`. With a calendar it leaves out
/// the pauses, and its ticks are dates and times.
Axis time_axis(const Instance& instance, Time first, Time last);

}  // namespace mega
