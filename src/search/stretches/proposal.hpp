#pragma once

#include <span>
#include <vector>

#include "search/annealing/local_search.hpp"

namespace mega::search {

/// A schedule between two rounds: the timed sequence of each machine.
using TimedSchedule = std::vector<TimedSequence>;

/// A machine's new sequence: its first `kept` jobs, then `jobs`, and then those of `rest_machine`
/// from position `rest_from` on. `rest_machine` is the machine itself, unless alike machines have
/// exchanged their later jobs.
struct Replacement {
  unsigned machine;
  unsigned kept;
  Sequence jobs;
  unsigned rest_machine;
  unsigned rest_from;
};

/// What a worker changed on machines that have exchanged jobs with each other. These changes must
/// be made together, and do not depend on the worker's other proposals.
struct Proposal {
  std::vector<Replacement> replacements;
  /// By how much they raise the objective if the rest of the schedule stands still.
  Cost predicted_rise = 0;
};

/// One worker's part of a round. It anneals a copy of the group's machines within the plan's times,
/// and splits what it has changed into as many proposals as it can.
std::vector<Proposal> propose(const GeneralProblem& problem, const LocalSearch& search,
                              const TimedSchedule& schedule, std::span<const unsigned> group,
                              const Annealing& plan);

}  // namespace mega::search
