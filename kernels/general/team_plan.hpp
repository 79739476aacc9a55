#pragma once

#include <optional>

#include "general/rows.hpp"

namespace mega::cuda {

/// Whether the kernels' 32-bit numbers hold the problem's times, with room for probes beyond them,
/// and its sums of rates.
bool suits_narrow_kernels(const GeneralProblem& problem);

/// The sizes that a policy decides.
struct TeamSizes {
  unsigned team;
  unsigned number_bytes;
  bool has_end_ranges;
  std::size_t shared_table_bytes;  ///< 0 if the tables stay in global memory.
};

/// For launches of about so many rows. Nothing if there are tables for shared memory, and they do
/// not fit it with one warp's rows. Rows in global memory take about `most_scratch_bytes` at most.
std::optional<TeamPlan> plan_teams(const GeneralProblem& problem, const TeamSizes& sizes,
                                   const Card& card, std::size_t rows,
                                   std::size_t most_scratch_bytes);

}  // namespace mega::cuda
