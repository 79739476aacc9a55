#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "search/memetic/individual.hpp"

namespace mega::search {

// In a population, member 0 is the best schedule so far. It is only kept, and the others breed.

/// Sorts those that breed, and brings member 0 up to date.
void rank(std::span<Individual> members);

/// Keeps the best of the members and their children, but none that is within `distance` of a better
/// one while others are further away. The distance of two schedules is the number of jobs that have
/// another predecessor. Child 0 is passed over.
void keep_best_apart(std::vector<Individual>& members, std::span<Individual> children,
                     std::size_t distance);

}  // namespace mega::search
