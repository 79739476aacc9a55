#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>

#include "mega/schedule.hpp"

namespace mega {

using JobNamer = std::function<std::string(JobIndex)>;

/// Says which job is unknown, repeated or missing; nothing for a permutation of n jobs.
/// Jobs are called by their index unless `name` is given.
std::optional<std::string> permutation_fault(std::span<const JobIndex> sequence, std::size_t n,
                                             const JobNamer& name = {});

}  // namespace mega
