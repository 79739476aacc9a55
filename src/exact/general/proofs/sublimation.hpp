#pragma once

// Successive sublimation (Ibaraki 1987; Tanaka, Fujikuma and Araki 2009), for one machine. A node
// is split by which of a few chosen jobs have run before it, so that every path runs each of them
// exactly once. With enough jobs chosen, the shortest path is a schedule.

#include <span>
#include <vector>

#include "exact/general/relaxations/network.hpp"

namespace mega::exact::general {

/// Of the jobs with an error above 0, as many as can be taken with no more than `overlap` of their
/// windows at any time. A job splits only the nodes within its window, so those with few nodes
/// and a large error come first.
std::vector<JobIndex> choose_jobs(const Network& network, std::span<const double> errors,
                                  unsigned overlap);

/// Needs the network's labels, and drops what is on no path within `slack` of its shortest.
Network sublimate(const Network& network, std::span<const JobIndex> chosen,
                  const Multipliers& multipliers, Length slack, const Limits& limits);

}  // namespace mega::exact::general
