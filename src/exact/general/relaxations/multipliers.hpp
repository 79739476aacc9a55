#pragma once

// The Lagrangian relaxation of "each job runs once". A job earns its multiplier each time that it
// runs, and a machine takes the shortest path through time. For any multipliers,
//
//   the cost of any schedule  >=  the sum of the multipliers + machines * that path's length.
//
// Lengths are integers in fixed point, so the bound has no rounding error.

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "exact/general/relaxations/dominance.hpp"

namespace mega::exact::general {

/// A cost in fixed point. Its lowest bits are free, and can be tagged with a job. One minimum then
/// finds both the shortest length and the job that gives it.
using Length = std::int64_t;

inline constexpr Length kTagMask = (1 << 11) - 1;
/// The tag of idle time, and of a path's two ends.
inline constexpr JobIndex kNoJob = kTagMask;
inline constexpr Length kUnreachable = Length{1} << 60;
/// No job's cost is larger, nor is any path's sum of multipliers. So nothing overflows.
inline constexpr Length kLargestLength = kUnreachable / 4;

inline JobIndex tag_of(Length length) { return static_cast<JobIndex>(length & kTagMask); }
inline Length untagged(Length length) { return length & ~kTagMask; }

/// The two shortest ways to or from some point, which differ in the job next to it.
struct TwoShortest {
  /// Needs a tag that no other offer has had. It has no branch.
  void offer_distinct(Length tagged) {
    second = std::min(second, std::max(best, tagged));
    best = std::min(best, tagged);
  }
  void offer(Length tagged) {
    if (tag_of(tagged) == tag_of(best)) {
      best = std::min(best, tagged);
    } else {
      offer_distinct(tagged);
    }
  }
  /// The shortest whose neighbour is not `job`.
  [[nodiscard]] Length avoiding(JobIndex job) const { return tag_of(best) == job ? second : best; }

  Length best = kUnreachable | kNoJob;
  Length second = kUnreachable | kNoJob;
};

struct Visit {
  JobIndex job;
  Time end;
};

struct Path {
  [[nodiscard]] bool exists() const { return length < kUnreachable / 2; }

  Length length = kUnreachable;
  std::vector<Visit> visits;
};

/// Sequences that can keep these times, if no more jobs overlap than there are machines.
Sequences assign_machines(const ReducedProblem& problem, std::span<const Visit> visits);

/// The length of one unit of cost, for schedules that cost less than `upper`. It is 0 if those
/// costs are too large for fixed point.
Length unit_length(const ReducedProblem& problem, Cost upper);

class Multipliers {
 public:
  /// Rounds `values`, which are in units of cost.
  Multipliers(const ReducedProblem& problem, Length unit, std::span<const double> values);

  /// Of a job or kNoJob.
  [[nodiscard]] Length operator[](JobIndex job) const { return of_job_[job]; }

  /// The bound that the shortest path gives, before it is rounded up.
  [[nodiscard]] double value(Length shortest) const;
  [[nodiscard]] Cost bound(Length shortest) const {
    return bound_of_all(machines_ * capped(shortest));
  }
  /// The same from the least that all machines' paths add up to.
  [[nodiscard]] Cost bound_of_all(Length lengths) const;
  /// The most that all machines' paths add up to in a schedule that costs less than `upper`.
  [[nodiscard]] Length budget(Cost upper) const { return (upper - 1) * unit_ - sum_; }
  /// The most that one of them takes.
  [[nodiscard]] Length longest(Cost upper, Length shortest) const {
    return budget(upper) - (machines_ - 1) * capped(shortest);
  }

 private:
  [[nodiscard]] Length capped(Length shortest) const {
    return std::min(shortest, kUnreachable / machines_);
  }

  std::vector<Length> of_job_;
  Length sum_ = 0;
  Length unit_;
  std::int64_t machines_;
};

}  // namespace mega::exact::general
