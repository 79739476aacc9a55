#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "ga/general_evaluation.hpp"

namespace mega::cpu {

/// Evaluates several rows for identical machines at once, one in each lane of a vector. This is the
/// one further copy of the timing, and it is kept because it pays: the portable form loses most of
/// its time to mispredicted branches, and this has none that depend on one row. bench_throughput
/// has both.
class LaneEvaluator {
 public:
  virtual ~LaneEvaluator() = default;

  /// Evaluates the rows, which lie one after another, in place.
  virtual void evaluate(std::span<Gene> rows, bool sorts, ga::Score* scores) = 0;
  /// Writes when the job at each position ends under the best timing.
  virtual void time(std::span<const Gene> rows, std::int32_t* ends) = 0;
};

/// Whether the costs of any two jobs add up within a lane of 32 bits.
bool fits_lanes(const GeneralProblem& problem);

/// For the best instruction set of this CPU, and a problem that fits.
std::unique_ptr<LaneEvaluator> make_lane_evaluator(
    std::span<const timing::PackedJob<std::int32_t>> jobs, std::size_t row_length);

}  // namespace mega::cpu
