#pragma once

#include <vector>

#include "model/sequences.hpp"

namespace mega::search {

/// A schedule with its best timing.
struct Individual {
  Individual() = default;
  /// No job may be on a barred machine. Machines beyond the sequences stay empty.
  Individual(const GeneralProblem& problem, Sequences schedule);

  /// How many jobs have another predecessor there.
  [[nodiscard]] unsigned distance_to(const Individual& other) const;

  Sequences sequences;
  // By job:
  std::vector<Time> ends;
  std::vector<Cost> costs;  ///< With the set-up before it.
  Sequence predecessors;    ///< A machine's first job has itself.

  Cost score = kCostLimit;  ///< As Scoring defines it.
};

}  // namespace mega::search
