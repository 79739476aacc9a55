#pragma once

#include <optional>

#include "io/text/table.hpp"

namespace mega {

/// Text whose columns are lined up with spaces, under a header that has spaces within its names
/// too. Two spaces end a cell, and a cell belongs to the name above it. Throws InputError for one
/// that is under none or under two.
std::optional<Table> aligned_table(const Text& text);

}  // namespace mega
