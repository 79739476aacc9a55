#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "mega/general_problem.hpp"

namespace mega::exact::general {

/// A relaxation of any problem to one on identical machines without set-ups.
///
/// Before each job its machine spends at least the job's least incoming set-up, whichever job comes
/// before. So the job takes up one stretch of that length plus its duration, and it ends with the
/// job. The relaxed job is the shortest such stretch on any machine. Nothing is dropped, so the
/// triangle inequality is not needed.
struct IdenticalRelaxation {
  explicit IdenticalRelaxation(const GeneralProblem& problem);

  /// Every schedule of the problem gives one of these with the same ends. They keep their latest
  /// ends.
  std::vector<GeneralJob> jobs;
  /// No schedule's set-ups cost less.
  Cost setup_cost = 0;
};

struct IdenticalBound {
  Cost bound;
  std::vector<double> multipliers;  ///< For "each job runs once", in the problem's own costs.
};

/// The CapacityRelaxation of that. It ignores latest ends. It asks is_enough(work so far) at each
/// temperature.
IdenticalBound identical_bound(const GeneralProblem& problem,
                               const std::function<bool(std::int64_t)>& is_enough);

}  // namespace mega::exact::general
