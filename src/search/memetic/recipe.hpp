#pragma once

#include <cstdint>

#include "search/annealing/annealing.hpp"

namespace mega::search {

/// All that decides one child, beside its parents' schedules.
struct Recipe {
  enum Crossover : std::uint32_t {
    kNone,
    /// At one moment. The jobs around it are annealed, and the result is kept if it beats the
    /// parent.
    kAtMoment,
    kOrder,
  };

  /// The annealing around a crossover's moment, but for its times.
  [[nodiscard]] MEGA_PORTABLE Annealing mending() const {
    return {~annealing.seed, mending_moves, annealing.first_heat, annealing.first_heat,
            annealing.miss_rate};
  }
  [[nodiscard]] MEGA_PORTABLE Dice crossover_dice() const { return {annealing.seed ^ 1, 0}; }

  std::uint32_t parent = 0;
  std::uint32_t mate = 0;
  Crossover crossover = kNone;
  std::uint32_t mending_moves = 0;
  Annealing annealing;  ///< Last of all.
};

}  // namespace mega::search
