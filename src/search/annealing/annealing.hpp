#pragma once

// One run of the local search, and the windows that it takes. A thread and a warp both follow this.

#include <algorithm>
#include <cstdint>

#include "search/annealing/dice.hpp"
#include "search/annealing/tuning.hpp"

namespace mega::search {

/// So many moves in a row are of one kind.
inline constexpr unsigned kMovesOfAKind = 64;

/// How far a window reaches on each machine, in jobs on either side of its moment.
struct Reach {
  /// For a window on so many machines, in a schedule of n jobs.
  MEGA_PORTABLE Reach(Dice& dice, unsigned machines, unsigned n, bool has_setups)
      : jobs(usual(machines, has_setups)) {
    for (; jobs < n && 4 * jobs <= tuning::kMostReach && dice.below(tuning::kWideOdds) == 0;
         jobs *= 4)
      widening *= 4;
  }

  static MEGA_PORTABLE unsigned usual(unsigned machines, bool has_setups) {
    return std::max(has_setups ? +tuning::kLeastReachWithSetups : +tuning::kLeastReach,
                    tuning::kReachAlone >> (machines - 1));
  }

  unsigned jobs;
  unsigned widening = 1;
};

/// The positions [first, first + size) of a machine.
struct Extent {
  unsigned first;
  unsigned size;
};

/// All that decides the run, beside the schedule.
struct Annealing {
  enum Stream : std::uint32_t { kWindows, kKinds, kMoves, kThresholds };

  [[nodiscard]] MEGA_PORTABLE Dice dice(Stream stream, std::uint32_t counter) const {
    return {seed, 4 * std::uint64_t{counter} + stream};
  }

  [[nodiscard]] MEGA_PORTABLE Heat heat_at(std::uint32_t move) const {
    return first_heat - static_cast<Heat>(std::int64_t{first_heat - last_heat} * move / moves);
  }
  [[nodiscard]] MEGA_PORTABLE bool keeps_best_from(std::uint32_t move) const {
    return move >= moves - moves / 2;
  }

  /// A window's part of a machine with `size` jobs, of which the one at k ends at end_at(k).
  template <class EndAt>
  [[nodiscard]] MEGA_PORTABLE Extent extent(unsigned size, const EndAt& end_at, Time moment,
                                            Reach reach) const {
    // Outside the windows the ends may have grown stale and out of order, which the standard
    // searches do not allow.
    const auto first_to_end = [&](Time time) {
      unsigned first = 0;
      for (unsigned end = size; first < end;) {
        const unsigned middle = (first + end) / 2;
        if (end_at(middle) < time) {
          first = middle + 1;
        } else {
          end = middle;
        }
      }
      return first;
    };
    const unsigned lowest = first_to_end(from);
    const unsigned highest = std::max(first_to_end(until + 1), lowest);
    // At the edge of the schedule it reaches further the other way.
    const unsigned taken = std::min(2 * reach.jobs, highest - lowest);
    const unsigned middle =
        std::min(std::max(first_to_end(moment), lowest + taken / 2), highest - (taken + 1) / 2);
    return {middle - taken / 2, taken};
  }

  /// Where the moves end in a window that opens at `move` with so many jobs, on machines that have
  /// `timed` jobs in all.
  [[nodiscard]] MEGA_PORTABLE std::uint32_t end_of_window(std::uint32_t move, unsigned jobs,
                                                          unsigned timed, Reach reach) const {
    // A move takes longer in a wide window.
    const std::uint32_t worth =
        std::min(tuning::kMovesPerJob * jobs / reach.widening, moves / tuning::kLeastWindows);
    return std::min(move + 1 + std::max(worth, tuning::kMovesPerTimedJob * timed), moves);
  }

  std::uint64_t seed = 0;
  std::uint32_t moves = 0;
  Heat first_heat = 0;
  Heat last_heat = 0;
  Rate miss_rate = 1;  ///< Scales::most_miss_rate at most.
  /// Only the jobs that end from `from` to `until` are moved.
  Time from = 0;
  Time until = kCostLimit;
};

}  // namespace mega::search
