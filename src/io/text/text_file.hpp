#pragma once

#include <filesystem>
#include <string>

#include "io/text/text.hpp"

namespace mega {

inline constexpr std::size_t kMaxFileBytes = std::size_t{256} << 20;

/// Takes UTF-8, UTF-16 and UTF-32, with or without a byte-order mark for the first two, and else
/// Windows-1252. Throws InputError for a workbook or other binary data.
Text decode_text(std::string name, std::string bytes);
/// It leaves them as they are, but iconv takes no constant text.
bool is_utf8(std::string& bytes);

/// Both also read pipes, and throw InputError.
std::string read_bytes(const std::filesystem::path& path);
Text read_text(const std::filesystem::path& path);

}  // namespace mega
