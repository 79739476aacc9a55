#pragma once

// The settings for several workers on one schedule. They were chosen on generated instances, as
// docs/search.md describes. A change of any of them changes the digests of runs with ga.stretches.

namespace mega::search::tuning {

/// The regions have at least this many jobs on average. Further workers try the same regions again.
inline constexpr unsigned kLeastRegionJobs = 30;
/// A region's usual jobs per machine, divided by its machines. A job needs fewer machines to choose
/// from where they are all alike.
inline constexpr double kRegionShape = 2.5;
inline constexpr double kRegionShapeIfAlike = 5;
/// With j jobs in a region, a round gives each worker j² / kPairsPerMove moves, and at least
/// kLeastRoundMoves.
inline constexpr unsigned kPairsPerMove = 16;
inline constexpr unsigned kLeastRoundMoves = 1000;

// The rest are changes of the temperature, in quarters of an octave.

/// Each worker returns the best schedule that it saw, which cools the search. To make up for that,
/// the shortest round begins this much hotter, and a longer round less so.
inline constexpr int kRoundHeating = 2;
/// Taking the best of several tries cools it further, so each doubling of the tries adds this.
inline constexpr int kHeatingForTries = 1;
/// A proposal may cost more than predicted, by as much as a move may at a temperature that is this
/// much higher, divided by the number of stretches in its group.
inline constexpr int kSpliceTolerance = 21;

}  // namespace mega::search::tuning
