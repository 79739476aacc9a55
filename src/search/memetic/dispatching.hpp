#pragma once

#include "search/annealing/dice.hpp"
#include "search/annealing/scales.hpp"
#include "search/memetic/individual.hpp"

namespace mega::search {

/// The better of two list schedules: by due date, and by weighted shortest processing time. Each
/// job goes to the machine that ends it first. With a `blur` its place in the list moves at random,
/// by up to so many quarters of its length.
Individual dispatch(const GeneralProblem& problem, const Scales& scales, unsigned blur, Dice dice);

}  // namespace mega::search
