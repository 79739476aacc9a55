#pragma once

#include <filesystem>
#include <span>

#include "io/input/scaling/instance.hpp"
#include "mega/solution.hpp"

namespace mega {

/// Throws WriteError.
void write_history(const std::filesystem::path& path, const Instance& instance,
                   std::span<const Progress> history);

}  // namespace mega
