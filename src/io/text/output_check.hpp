#pragma once

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

namespace mega {

/// A path, and what to call its role in a message.
using NamedPath = std::pair<std::string, std::filesystem::path>;

/// Throws InputError unless every output can be written, and is neither an input nor another
/// output.
void check_outputs(const std::vector<NamedPath>& outputs, const std::vector<NamedPath>& inputs);

}  // namespace mega
