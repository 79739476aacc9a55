#pragma once

// In a population, member 0 is the best schedule so far. It is only kept, and the others breed.
// Candidates are numbered: the members, and then their children.

#include <algorithm>
#include <functional>
#include <span>
#include <vector>

#include "mega/problem.hpp"
#include "model/portable.hpp"

namespace mega::search {

/// The number of jobs that have another predecessor in two candidates of one deme.
using Distance = std::function<unsigned(unsigned, unsigned)>;

/// Those that breed are dealt by rank into demes, and compete within them. That keeps the work of
/// comparing schedules linear in the population.
struct Demes {
  static constexpr unsigned kMostMembers = 128;

  /// Of a population of this size.
  MEGA_PORTABLE explicit Demes(unsigned population)
      : size(population), count((population - 2) / kMostMembers + 1) {}

  /// A deme's candidates are its members and their children in turn. Member 0 is in none.
  [[nodiscard]] MEGA_PORTABLE unsigned deme_of(unsigned candidate) const {
    return (candidate % size - 1) % count;
  }
  [[nodiscard]] MEGA_PORTABLE unsigned place_of(unsigned candidate) const {
    return (candidate % size - 1) / count * 2 + (candidate < size ? 1 : 0);
  }
  [[nodiscard]] MEGA_PORTABLE unsigned candidates_in(unsigned deme) const {
    return (size - 2 - deme) / count * 2 + 2;
  }
  [[nodiscard]] MEGA_PORTABLE unsigned candidate(unsigned deme, unsigned place) const {
    return 1 + place / 2 * count + deme + (place % 2 == 0 ? size : 0);
  }

  unsigned size;
  unsigned count;
};

/// Sorts the chosen that breed, and brings member 0 up to date.
std::vector<unsigned> ranked(std::span<const Cost> scores, std::vector<unsigned> chosen);

/// The best of the members and their children, by rank, but none that is within `least_distance` of
/// a better one while others are further away. Child 0 is passed over.
std::vector<unsigned> keep_best_apart(std::span<const Cost> scores, unsigned least_distance,
                                      const Distance& distance);

}  // namespace mega::search
