#pragma once

#include <cstdint>

#include "ga/draws.hpp"

namespace mega::cpu {

/// All that decides what a child is.
struct Parentage {
  std::uint32_t child;
  const Gene* keep;
  const Gene* donor;
  std::uint32_t early;  ///< Score::early of the pair's first parent.
  ga::Event crossover;
  ga::Event mutation;
};

}  // namespace mega::cpu
