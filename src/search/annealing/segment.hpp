#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "model/portable.hpp"
#include "model/sequences.hpp"
#include "timing/steps.hpp"

namespace mega::search {

/// The part of one machine's sequence that moves may change for a while.
///
/// A type that derives from this prices them, by the Objective that it is made with:
///
///   time_all()                     after the three sequences were set; fills `ends` and `cost`
///   time_from(position)            the same after a change of `jobs` from there on
///   bound(splice, partial)         a quick lower bound on the machine's cost, were the splice made
///   price(splice, partial, limit)  after that, the cost itself, or any above `limit` if it is so
///   swap_suffix(other)             exchanges `after` with a machine that is like this one
struct Segment {
  [[nodiscard]] unsigned size() const { return static_cast<unsigned>(jobs.size()); }
  [[nodiscard]] JobIndex job(unsigned position) const { return jobs[position]; }
  [[nodiscard]] Time end(unsigned position) const { return ends[position]; }
  /// The job before this position, and the job at it. Either may be outside the segment, or
  /// timing::kNoPrevious.
  [[nodiscard]] JobIndex previous(unsigned position) const {
    if (position > 0) return jobs[position - 1];
    return before.empty() ? timing::kNoPrevious : before.back();
  }
  [[nodiscard]] JobIndex next(unsigned position) const {
    if (position < size()) return jobs[position];
    return after.empty() ? timing::kNoPrevious : after.front();
  }

  unsigned machine = 0;
  unsigned capacity = 0;  ///< The most `jobs` that moves may leave it with.
  Sequence before;
  Sequence jobs;
  Sequence after;
  std::vector<Time> ends;  ///< Of `jobs`, in the earliest of the machine's best timings.
  Cost cost = 0;           ///< Of the whole machine.
};

/// Exchanges the positions [first, one_end) with the later [other, end).
inline void exchange(Sequence& jobs, unsigned first, unsigned one_end, unsigned other,
                     unsigned end) {
  const auto passed = std::rotate(jobs.begin() + first, jobs.begin() + other, jobs.begin() + end);
  std::rotate(passed, passed + (one_end - first), jobs.begin() + end);
}

/// The positions [first, end) of a segment.
template <class AnySegment>
struct Block {
  [[nodiscard]] unsigned size() const { return end - first; }
  [[nodiscard]] std::span<const JobIndex> jobs() const {
    return {segment->jobs.data() + first, size()};
  }

  const AnySegment* segment;
  unsigned first;
  unsigned end;
};

/// A machine's new sequence: its own jobs before `cut`, then the blocks, and then all of some
/// segment's machine from a position on.
template <class AnySegment>
struct Splice {
  unsigned cut;
  std::span<const Block<AnySegment>> blocks;
  const AnySegment* rest;
  unsigned rest_from;
};

}  // namespace mega::search
