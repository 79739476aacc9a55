#pragma once

// What a path really leads to.

#include <filesystem>
#include <optional>

namespace mega {

/// With every symbolic link followed, even one to a file yet to be made.
std::filesystem::path final_target(std::filesystem::path path);

/// The open descriptor that a path such as /dev/stdout or /dev/fd/3 stands for.
std::optional<int> descriptor_named(const std::filesystem::path& path);
bool same_file(const std::filesystem::path& a, const std::filesystem::path& b);

/// A device, a pipe, or a stream of this process by its name in /dev, even if that leads to a file.
bool is_stream(const std::filesystem::path& path);

}  // namespace mega
