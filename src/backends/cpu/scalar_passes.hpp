#pragma once

#include <cstdint>

#include "backends/cpu/tables.hpp"

// Passes in sequence order, for the rules that experiments switch on. The paper's rules take the
// vector path alone.

namespace mega::cpu {

/// What evaluation learns of a row.
struct Score {
  Cost cost;
  Time start;
  std::uint32_t early;  ///< Jobs that end by the due date.
};

Time start_by_rule(const Tables& tables, StartRule rule, const Gene* row);
Score score_from(const Tables& tables, const Gene* row, Time start);

}  // namespace mega::cpu
