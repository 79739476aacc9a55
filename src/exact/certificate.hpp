#pragma once

#include <span>
#include <vector>

#include "exact/relaxation.hpp"

namespace mega::exact {

/// A proof, in integers, of what a subproblem's schedules cost at least. It rounds the items'
/// shares to multiples of 2^-bits and takes f's tangent there; any shares give a valid one.
/// For every x with δ = length·(x − share):
///
///   f(x) = bound + Σ |reduced|·(distance of x from the end that `reduced` favours)
///          + price·(unused room) + ½·ΣΣ δᵢδⱼ·(min(aᵢ, aⱼ) + min(bᵢ, bⱼ)),
///
/// and no term after the bound is negative.
struct Certificate {
  Certificate(const Relaxation& relaxation, std::span<const Item> items);

  /// Costs are whole, so none is below this.
  [[nodiscard]] Cost least_cost() const;
  /// What the terms after the bound may add up to in a schedule that beats `incumbent`.
  [[nodiscard]] Wide allowance(Cost incumbent) const { return (incumbent - 1) * unit() - bound; }
  /// The counts that such a schedule can have. The allowance must not be negative.
  [[nodiscard]] std::vector<CountRange> ranges(std::span<const Item> items, Cost incumbent) const;

  /// A cost of 1 in the scale of `bound`, `price` and `reduced`.
  [[nodiscard]] Wide unit() const { return Wide{2} << bits; }
  [[nodiscard]] double to_cost(Wide scaled) const;
  /// A cost that no schedule is below, given a floating-point sum of some of its further terms.
  [[nodiscard]] Cost least_cost_with(double terms) const;
  /// Above this floating-point sum of further terms, a schedule cannot beat `incumbent`.
  [[nodiscard]] double term_limit(Cost incumbent) const;

  int bits;
  std::vector<std::int64_t> shares;  ///< Times 2^bits.
  Wide bound = 0;
  Wide price = 0;
  std::vector<Wide> reduced;  ///< Of making a whole item early instead of tardy.
};

/// rate/length of `inner` less that of `outer`, which is not larger; to a few roundings.
double ratio_step(const Piece& inner, const Piece* outer, Rate Piece::* rate);

}  // namespace mega::exact
