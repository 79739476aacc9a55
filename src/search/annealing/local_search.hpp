#pragma once

// The local search for the general problem: simulated annealing in windows. docs/search.md explains
// it in prose. From the bottom up:
//
//   dice                random numbers and thresholds, as functions of a counter
//   annealing           a run, and the windows that it takes
//   pricing             the steps of pricing that a thread and a warp share
//   objective           the cost, with latest ends made soft
//   segment             one machine's part of a window, and how a move changes it
//   earliness_segment   prices moves, with suffix_cost for the jobs after the window
//   tardiness_segment   the same, faster, where no job pays for being early
//   window, moves       where each job is, and which move is tried
//   annealer            the loop
//   timed_sequence      the timing of a whole machine by the same objective

#include <memory>
#include <span>
#include <vector>

#include "model/sequences.hpp"
#include "search/annealing/annealing.hpp"
#include "search/annealing/timed_sequence.hpp"

namespace mega::search {

/// Any number of threads may use one LocalSearch at once.
class LocalSearch {
 public:
  virtual ~LocalSearch() = default;

  /// Leaves the best schedule of the run's second half. `ends` are the jobs' in a good timing, and
  /// no job is on a barred machine. A `group` limits the run to those machines, and it then reads
  /// nothing of the others.
  virtual void anneal(Sequences& schedule, std::vector<Time> ends, const Annealing& plan,
                      std::span<const unsigned> group = {}) const = 0;

  [[nodiscard]] virtual TimedSequence time(unsigned machine, Sequence jobs,
                                           Rate miss_rate) const = 0;
};

/// It refers to the problem.
std::unique_ptr<LocalSearch> make_local_search(const GeneralProblem& problem);

}  // namespace mega::search
