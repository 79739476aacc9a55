#pragma once

#include <vector>

#include "exact/general/relaxations/ascent.hpp"

namespace mega::exact::general {

/// By kind of machine and then by job.
using Windows = std::vector<Network::Window>;

/// Two parts that differ in one job, which the ascent's fractional schedule spreads over several
/// kinds of machine or else over time. None if no job has a choice, or if one has no window.
std::vector<Windows> split_windows(const PathModel& model, const Windows& whole,
                                   const Ascent& ascent);

}  // namespace mega::exact::general
