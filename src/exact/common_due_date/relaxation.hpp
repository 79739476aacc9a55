#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "exact/common_due_date/subproblem.hpp"
#include "model/int128.hpp"

namespace mega::exact::common {

/// All the jobs of an item as one block of work, of which any fraction may be early.
struct Piece {
  Time length;
  Rate alpha;
  Rate beta;
  Int128 twice_early;  ///< Twice the linear cost of being wholly early.
  Int128 twice_tardy;
};

/// A convex function of each piece's early fraction x, and y = 1 − x, that is at most the cost:
///
///   2f = 2·constant + Σ (twice_early·x + twice_tardy·y)
///        + ΣΣ uᵢuⱼ·min(aᵢ, aⱼ) + ΣΣ vᵢvⱼ·min(bᵢ, bⱼ),
///
/// with u = length·x, v = length·y, a = α/length and b = β/length. At whole counts it equals the
/// cost, but for an open straddler and the price of the limit on long jobs.
struct Relaxation {
  /// The straddler touches the due date, so it delays or advances every other job. But f is convex
  /// only if pieces are ordered by ratio, so its piece is given artificial rates. High rates put it
  /// first, as it should be, but make f too low when it is split about evenly; low rates do the
  /// reverse. It gets the ratio found length / `depth_divisor` time units into each side, so a
  /// large divisor puts it first.
  explicit Relaxation(const Subproblem& subproblem, Time depth_divisor = 4);

  Int128 constant;
  Time capacity;
  bool fills_capacity;
  std::vector<Piece> pieces;
  std::vector<std::uint32_t> by_alpha;
  std::vector<std::uint32_t> by_beta;
};

/// The Lagrange multiplier λ of the capacity for a linear cost with these slopes: the pieces with
/// slope + λ < 0, and part of those with slope + λ = 0, just fill it. Unless the capacity must be
/// filled, λ is at least 0.
double capacity_multiplier(const Relaxation& relaxation, std::span<const double> slopes);

}  // namespace mega::exact::common
