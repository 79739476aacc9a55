#pragma once

// Several workers anneal one schedule together, in short rounds. docs/search.md has an example.
//
//   partition   cuts the schedule into regions, anew in each round
//   proposal    a worker anneals its region as if the others stood still, and says what it changed
//   splicing    makes those changes that stand up to the true cost
//   rounds      the loop
//
// Every random number follows from the plan's seed, the round and the worker. So the result depends
// on the number of workers, but not on the threads that run them.

#include <vector>

#include "search/annealing/local_search.hpp"
#include "system/for_each.hpp"
#include "system/limits.hpp"

namespace mega::search {

/// How many workers share one schedule, and what runs them.
struct Parallelism {
  unsigned workers = 1;
  ForEach for_each = in_turn;
  Limits limits{};
};

/// As LocalSearch::anneal(), but each worker makes all of the plan's moves, and the plan's times
/// are not used. Once the limits say so, it leaves the schedule of the last round.
void anneal_in_rounds(const GeneralProblem& problem, const LocalSearch& search, Sequences& schedule,
                      std::vector<Time> ends, const Annealing& plan,
                      const Parallelism& parallelism);

}  // namespace mega::search
