#pragma once

// The words for yes and no, and for the state of an order.

#include <cstdint>
#include <optional>
#include <string_view>

#include "io/input/tables/heading.hpp"

namespace mega {

/// Of two that a row gives, the later here counts.
enum class JobState : std::uint8_t { kOpen, kFixed, kRunning, kFinished, kCancelled };

std::optional<bool> yes_or_no(std::string_view cell);

/// What a cell in a column for the state says. Nothing if its word is unknown.
std::optional<JobState> state_in(const Heading& heading, std::string_view cell);

}  // namespace mega
