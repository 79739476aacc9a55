#pragma once

#include <cstdint>

#include "search/annealing/dice.hpp"
#include "search/annealing/scales.hpp"

namespace mega::search {

/// A cooling's temperatures. They follow from the problem and from the best score so far.
class Temperatures {
 public:
  static constexpr Heat kQuarter = kOctave / 4;

  Temperatures(const GeneralProblem& problem, const Scales& scales, Cost best);

  /// The progress is out of Stage::kEnd.
  [[nodiscard]] Heat at(std::uint32_t progress) const;
  /// Hot enough to forget a schedule.
  [[nodiscard]] Heat melting() const { return melting_; }

 private:
  Heat melting_;
  Heat first_;
  std::uint32_t turn_;  ///< The progress from which it falls faster.
  Heat at_turn_;
  Heat last_;
};

}  // namespace mega::search
