#pragma once

// What a schedule of the general problem is and what it costs, from the definition alone.

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "mega/general_problem.hpp"
#include "model/permutation.hpp"
#include "model/scheduled_job.hpp"

namespace mega {

/// How a message spells things. By default, as the library's numbers.
struct Spelling {
  JobNamer job = [](JobIndex index) { return std::to_string(index); };
  std::function<std::string(Time)> time = [](Time value) { return std::to_string(value); };
  std::uint32_t first_machine = 0;
  /// These two are optional: a time at which something ends, and a machine.
  std::function<std::string(Time)> end{};
  std::function<std::string(std::uint32_t)> machine{};
};

/// Says which job is missing, on no machine or a barred one, too early, overlapping or without its
/// set-up. Nothing if the machines can carry the schedule out, whatever the latest ends.
std::optional<std::string> execution_fault(const GeneralProblem& problem,
                                           std::span<const Assignment> assignments,
                                           const Spelling& spelling = {});
/// The same, or else which job passes its latest end. Nothing if it is feasible.
std::optional<std::string> infeasibility(const GeneralProblem& problem,
                                         std::span<const Assignment> assignments,
                                         const Spelling& spelling = {});

/// All that is wrong with these times and machines, by machine and start. Each job is there at most
/// once, on a machine that exists.
std::vector<std::string> all_faults(const GeneralProblem& problem,
                                    std::span<const Assignment> assignments,
                                    const Spelling& spelling);

// The rest takes each job once, on a machine that exists, and each machine's jobs by start. The
// times are within the horizon.

std::vector<ScheduledJob> scheduled_jobs(const GeneralProblem& problem,
                                         std::span<const Assignment> assignments);

struct Appraisal {
  Cost cost = 0;
  Time miss = 0;  ///< As Scoring defines it.
};
Appraisal appraise(const GeneralProblem& problem, std::span<const Assignment> assignments);

}  // namespace mega
