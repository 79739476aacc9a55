#pragma once

#include "search/annealing/dice.hpp"
#include "search/memetic/individual.hpp"

namespace mega::search {

/// The jobs that `guide` ends by the moment, as `head` runs them, and then the rest as `tail` does.
/// Where machines are `interchangeable`, each goes on with the machine on which `tail_guide` has
/// the job that comes next in `head`.
Sequences join(const Sequences& head, const Sequences& tail, const Individual& guide, Time moment,
               const Sequences& tail_guide, bool interchangeable);

/// The order crossover in time: `own`'s jobs between two random moments stay as they are, and the
/// others are on the mate's machines in the mate's order, with as many before them as in `own`.
Sequences order_crossover(const Individual& own, const Individual& mate, Dice dice);

}  // namespace mega::search
