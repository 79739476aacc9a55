#pragma once

// The definition of the best timing, written to be read. The fast form shares none of it.

#include <vector>

#include "mega/general_solve.hpp"
#include "model/sequences.hpp"

namespace mega::timing {

/// When one machine's jobs end. A job that has to pass its latest end does so by as little as it
/// can. Of such timings that cost least, one is the earliest for every job at once, and this is it.
std::vector<Time> best_ends(const GeneralProblem& problem, std::uint32_t machine,
                            const Sequence& sequence);
/// The same where a job may pass its latest end, and pays `miss_rate` for each unit of time.
std::vector<Time> best_ends(const GeneralProblem& problem, std::uint32_t machine,
                            const Sequence& sequence, Rate miss_rate);

/// Gives a solution whose schedule holds a row that row's best timing, and its miss. A score that
/// stands for a miss becomes the cost again.
GeneralSolution timed(const GeneralProblem& problem, const Solution& solution);

}  // namespace mega::timing
