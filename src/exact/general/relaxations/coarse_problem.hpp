#pragma once

#include <vector>

#include "exact/general/relaxations/dominance.hpp"
#include "search/iterated/timetable.hpp"

namespace mega::exact::general {

/// A problem in larger units, rounded so that it is a relaxation. Round each start of a schedule
/// down to the grid: the shortened jobs still do not overlap, and the widened windows make none of
/// them dearer. Jobs shorter than one step are left out.
class CoarseProblem {
 public:
  /// `time_step` is at most the longest job.
  CoarseProblem(const ReducedProblem& fine, Time time_step, Rate rate_step);

  [[nodiscard]] const ReducedProblem& problem() const { return coarse_; }
  [[nodiscard]] Cost fine_bound(Cost bound) const { return bound * coarse_.cost_unit * cost_step_; }
  /// The jobs that were left out go where `known` has them.
  [[nodiscard]] Sequences fine_sequences(Sequences sequences, const search::Timetable& known) const;

 private:
  std::vector<JobIndex> fine_job_;
  ReducedProblem coarse_;
  Cost cost_step_;
};

}  // namespace mega::exact::general
