#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "exact/subproblem.hpp"
#include "problem/int128.hpp"

namespace mega::exact {

/// An item as one divisible piece of work.
struct Piece {
  Time length;
  Rate alpha;
  Rate beta;
  Wide twice_early;  ///< Twice the linear cost of being wholly early.
  Wide twice_tardy;
};

/// A convex function of each piece's early share x, and y = 1 − x, that is at most the cost:
///
///   2f = 2·constant + Σ (twice_early·x + twice_tardy·y)
///        + ΣΣ uᵢuⱼ·min(aᵢ, aⱼ) + ΣΣ vᵢvⱼ·min(bᵢ, bⱼ),
///
/// with u = length·x, v = length·y, a = α/length and b = β/length. At whole counts it equals the
/// cost, but for an open straddler.
struct Relaxation {
  /// A straddler's piece needs rates to keep f convex. High ones price the jobs that it pushes out
  /// in full, but let f sag in the middle of its range. It gets the ratios that are found
  /// 1/`steepness` of its length into each side, so the highest if that is one time unit or less.
  explicit Relaxation(const Subproblem& subproblem, Time steepness = 4);

  Cost constant;
  Time room;
  bool fills_room;
  std::vector<Piece> pieces;
  std::vector<std::uint32_t> by_alpha;
  std::vector<std::uint32_t> by_beta;
};

/// The price λ of room, at which taking each piece with slope + λ < 0 and part of those at 0 fills
/// it. Unless the room must be filled, λ is at least 0.
double price_of_room(const Relaxation& relaxation, std::span<const double> slopes);

}  // namespace mega::exact
