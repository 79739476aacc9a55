#pragma once

#include <span>
#include <vector>

#include "exact/common_due_date/relaxation.hpp"

namespace mega::exact::common {

/// A lower bound on a subproblem, computed in integers so that it is a proof. It rounds the items'
/// fractions to multiples of 2^-bits, takes the tangent of the relaxation f there, and minimises
/// the tangent with a Lagrange multiplier for the capacity. Any fractions give a valid bound.
///
/// For every point x, with δ = length·(x − fraction), f(x) = bound + excess, where
///
///   excess = Σ |reduced|·(distance of x from the end, 0 or 1, that `reduced` favours)
///            + multiplier·(unused capacity) + ½·ΣΣ δᵢδⱼ·(min(aᵢ, aⱼ) + min(bᵢ, bⱼ)).
///
/// No term of the excess is negative, so any part of it that is known strengthens the bound.
struct Certificate {
  Certificate(const Relaxation& relaxation, std::span<const Item> items);

  /// The bound, rounded up to a whole cost.
  [[nodiscard]] Cost least_cost() const;
  /// The largest excess of a schedule that beats `incumbent`.
  [[nodiscard]] Int128 slack(Cost incumbent) const { return (incumbent - 1) * unit() - bound; }
  /// Reduced-cost fixing: the early counts that such a schedule can have. The slack must not be
  /// negative.
  [[nodiscard]] std::vector<CountRange> ranges(std::span<const Item> items, Cost incumbent) const;

  /// A cost of 1 in the scale of `bound`, `multiplier` and `reduced`.
  [[nodiscard]] Int128 unit() const { return Int128{2} << bits; }
  [[nodiscard]] double to_cost(Int128 scaled) const;
  /// least_cost() for schedules with at least this excess, which was summed in floating point.
  [[nodiscard]] Cost least_cost_with(double excess) const;
  /// slack() for a floating-point excess: above this, a schedule cannot beat `incumbent`.
  [[nodiscard]] double excess_limit(Cost incumbent) const;

  int bits;
  std::vector<std::int64_t> fractions;  ///< Times 2^bits.
  Int128 bound = 0;
  Int128 multiplier = 0;
  std::vector<Int128> reduced;  ///< The reduced cost of making a whole item early, not tardy.
};

/// inner.rate/inner.length − outer.rate/outer.length, within a few roundings. `outer` is the next
/// piece of a ratio order, or null after the last.
double ratio_step(const Piece& inner, const Piece* outer, Rate Piece::* rate);

}  // namespace mega::exact::common
