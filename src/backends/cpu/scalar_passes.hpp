#pragma once

#include <cstdint>

#include "backends/cpu/tables.hpp"
#include "ga/score.hpp"

// Passes in sequence order, for the rules that experiments switch on. The paper's rules take the
// vector path alone.

namespace mega::cpu {

using ga::Score;

Time start_by_rule(const Tables& tables, StartRule rule, const Gene* row);
Score score_from(const Tables& tables, const Gene* row, Time start);

}  // namespace mega::cpu
