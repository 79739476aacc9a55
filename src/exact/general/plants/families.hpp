#pragma once

#include <vector>

#include "model/sequences.hpp"

namespace mega::exact::general {

/// The jobs that a machine allows, in as few families as its set-ups can tell apart. A file that
/// gives set-ups from job to job often has only a few kinds of row.
std::vector<Sequence> merged_families(const GeneralProblem& problem, std::uint32_t machine);

/// The table that MachineKind::setups holds.
std::vector<Setup> setups_between(const GeneralProblem& problem, std::uint32_t machine,
                                  const std::vector<Sequence>& families);

}  // namespace mega::exact::general
