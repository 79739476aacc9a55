#pragma once

#include <string>

#include "io/config/names.hpp"
#include "io/input/scaling/instance.hpp"

namespace mega {

Status status_of(const GeneralSolution& solution);
/// For people, such as "proven optimal".
const char* status_words(Status status);

/// For a solution that misses latest ends: which jobs conflict, and which miss theirs.
std::string miss_text(const Instance& instance, const GeneralSolution& solution);

}  // namespace mega
