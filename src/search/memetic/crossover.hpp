#pragma once

#include "search/annealing/dice.hpp"
#include "search/memetic/individual.hpp"

namespace mega::search {

/// The jobs that `head` ends by the moment, as it runs them, and then the rest as `tail` does.
/// Where machines are `interchangeable`, each goes on with the machine on which `tail` has the job
/// that comes next in `head`.
Sequences join(const Individual& head, const Sequences& tail, Time moment, bool interchangeable);

/// The order crossover in time: `own`'s jobs between two random moments stay as they are, and the
/// others are on the mate's machines in the mate's order, with as many before them as in `own`.
Sequences order_crossover(const Individual& own, const Individual& mate, Dice dice);

}  // namespace mega::search
