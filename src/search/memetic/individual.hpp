#pragma once

#include <vector>

#include "model/sequences.hpp"

namespace mega::search {

/// A schedule with its best timing.
struct Individual {
  Individual() = default;
  /// No job may be on a barred machine. Machines beyond the sequences stay empty.
  Individual(const GeneralProblem& problem, Sequences schedule);

  Sequences sequences;
  std::vector<Time> ends;   ///< By job.
  std::vector<Cost> costs;  ///< By job, with the set-up before it.
  Time start = 0;           ///< Of the first job.
  Cost score = kCostLimit;  ///< As Scoring defines it.
};

}  // namespace mega::search
