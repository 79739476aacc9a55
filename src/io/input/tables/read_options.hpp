#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "io/calendar/timeline.hpp"

namespace mega {

/// What the user says of a file of jobs.
struct ReadOptions {
  std::uint32_t k = 1;  ///< Which job set.
  std::optional<std::string> sheet{};
  std::vector<std::string> columns{};  ///< Empty: the header says.
  Timeline timeline{};                 ///< Without a unit, the file may give one.
  std::optional<DateOrder> date_order{};
};

}  // namespace mega
