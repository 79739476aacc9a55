#pragma once

#include <filesystem>
#include <span>

#include "input/instance.hpp"
#include "mega/solution.hpp"

namespace mega {

// Both throw WriteError.
void write_schedule(const std::filesystem::path& path, const Instance& instance,
                    const Schedule& schedule);
void write_history(const std::filesystem::path& path, const Instance& instance,
                   std::span<const Progress> history);

}  // namespace mega
