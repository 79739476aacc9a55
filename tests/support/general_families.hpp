#pragma once

#include "mega/general_problem.hpp"
#include "support/families.hpp"

namespace mega::testing {

/// Seeded jobs whose due dates are spread over the time that the machines need.
struct GeneralFamily {
  std::size_t n = 1;
  std::uint32_t machines = 1;
  bool windows = false;
  bool releases = false;  ///< Some of them after the due date.
  Time most_p = 100;
  Rate least_rate = 0;
  Rate most_rate = 10;

  [[nodiscard]] GeneralProblem problem(std::uint64_t seed) const {
    Random random(seed);
    const Time span = static_cast<Time>(n) * most_p * 6 / 10 / machines + most_p;
    std::vector<GeneralJob> jobs(n);
    for (GeneralJob& job : jobs) {
      job = {random(1, most_p), random(least_rate, most_rate), random(least_rate, most_rate),
             random(0, span)};
      if (windows) job.due_from = std::max<Time>(job.due - random(0, 2) * random(0, most_p), 0);
      if (releases) job.release = std::max<Time>(job.due - random(-most_p, span / 2), 0);
    }
    return GeneralProblem(std::move(jobs), machines);
  }
};

}  // namespace mega::testing
