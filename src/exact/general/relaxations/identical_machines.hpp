#pragma once

#include "mega/general_problem.hpp"

namespace mega::exact::general {

/// A relaxation of any problem to one on identical machines without set-ups.
///
/// Before each job its machine spends at least the job's least incoming set-up, whichever job comes
/// before. So the job takes up one stretch of that length plus its duration, and it ends with the
/// job. The relaxed job is the shortest such stretch on any machine. Nothing is dropped, so the
/// triangle inequality is not needed.
struct IdenticalRelaxation {
  static constexpr Features kSupports{
      Feature::kOwnDates,       Feature::kSeveralMachines, Feature::kDurationsByMachine,
      Feature::kBarredMachines, Feature::kSetups,          Feature::kAvailability,
      Feature::kLatestEnds};

  explicit IdenticalRelaxation(const GeneralProblem& problem);

  /// Every schedule of the problem gives one of these with the same ends. They keep their latest
  /// ends.
  std::vector<GeneralJob> jobs;
  /// No schedule's set-ups cost less.
  Cost setup_cost = 0;
};

}  // namespace mega::exact::general
