#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "io/calendar/timeline.hpp"
#include "io/input/tables/inspection.hpp"
#include "io/input/tables/side_tables.hpp"

namespace mega {

/// What the user says of a file of jobs.
struct ReadOptions {
  std::uint32_t k = 1;  ///< Which job set.
  std::optional<std::string> sheet{};
  /// Each column's role in order, or entries such as "p=Booked load". Empty: the header says.
  std::vector<std::string> columns{};
  Timeline timeline{};  ///< Without a unit, the file may give one.
  std::optional<DateOrder> date_order{};
  /// For the jobs that have none, written like a cell.
  std::optional<std::string> alpha{};
  std::optional<std::string> beta{};
  std::vector<std::pair<std::string, std::string>> priorities{};  ///< Each word with its beta.
  SideTables tables{};
  bool has_own_plant = false;        ///< The file has machines or set-ups in JSON's own form.
  Inspection* inspection = nullptr;  ///< Gets what is found, even if the file is then refused.
};

}  // namespace mega
