#pragma once

#include "search/annealing/dice.hpp"
#include "search/annealing/scales.hpp"
#include "search/memetic/individual.hpp"

namespace mega::search {

/// The better of two list schedules: by due date, and by weighted shortest processing time. Each
/// job goes to the machine that ends it first. With a `blur` its place in the list moves at random,
/// by up to so many quarters of its length.
Individual dispatch(const GeneralProblem& problem, const Scales& scales, unsigned blur, Dice dice);

/// A member of the first population.
inline Individual construct(const GeneralProblem& problem, const Scales& scales, std::uint64_t seed,
                            std::size_t index) {
  constexpr unsigned kBlur = 8;
  return dispatch(problem, scales, index == 0 ? 0 : kBlur, Dice(seed, index));
}

}  // namespace mega::search
