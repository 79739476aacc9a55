#pragma once

#include <cstdint>
#include <vector>

#include "search/annealing/dice.hpp"
#include "search/annealing/scales.hpp"
#include "search/annealing/segment.hpp"

namespace mega::search {

/// Exchanges neighbouring blocks of any length on each machine, and swaps jobs, until none of that
/// gains. With set-ups, a good exchange of long blocks needs three good new set-ups at once, which
/// random moves seldom hit. A scan finds them, and passes over the rest by their set-ups alone.
class Descent {
 public:
  /// Whether a block's shift can be bounded in O(1), and the scan's O(n³) is affordable.
  static bool suits(const GeneralProblem& problem);

  /// It refers to the problem.
  explicit Descent(const GeneralProblem& problem);

  /// Any number of threads may call this at once.
  void improve(Sequences& schedule, Rate miss_rate, Dice dice) const;

 private:
  class Scan;

  const GeneralProblem& problem_;
  timing::Plant<Time>::Tables tables_;
  /// By machine, previous job and job: the set-up with its cost as time, in per cent of a usual
  /// one. Number n stands for no job.
  std::vector<std::int16_t> links_;
};

}  // namespace mega::search
