#pragma once

// The Lagrangian relaxation of "each job runs once". A job earns its multiplier each time that it
// runs, and a machine takes the shortest path through time. For any multipliers,
//
//   the cost of any schedule  >=  the sum of the multipliers + the lengths of all machines' paths.
//
// Lengths are integers in fixed point, so the bound has no rounding error.

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "mega/problem.hpp"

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

/// One machine's.
using Visits = std::vector<Visit>;

/// The shortest paths of all machines. Those of one kind all take the same.
struct Paths {
  [[nodiscard]] bool exist() const { return length < kUnreachable / 2; }
  /// Returns the new path's visits, to be filled in.
  Visits& add(Length shortest, std::uint32_t machines) {
    length = exist() && shortest < kUnreachable / 2 / machines ? length + shortest * machines
                                                               : kUnreachable;
    return of_kind.emplace_back();
  }

  Length length = 0;  ///< In all.
  std::vector<Visits> of_kind;
};

/// How costs become lengths.
struct FixedPoint {
  Length unit = 0;           ///< Of cost. It is 0 if the costs are too large.
  std::vector<double> most;  ///< For each job, the largest multiplier that cannot overflow.
};

class Multipliers {
 public:
  /// Rounds `values`, which are in units of cost.
  Multipliers(const FixedPoint& fixed_point, std::span<const double> values);

  /// Of a job or kNoJob.
  [[nodiscard]] Length operator[](JobIndex job) const { return of_job_[job]; }
  [[nodiscard]] Length unit() const { return unit_; }

  /// The bound from the least that all machines' paths add up to, before it is rounded up.
  [[nodiscard]] double value(Length paths) const {
    return static_cast<double>(sum_ + paths) / static_cast<double>(unit_);
  }
  [[nodiscard]] Cost bound(Length paths) const {
    return (std::max<Length>(sum_ + paths, 0) + unit_ - 1) / unit_;
  }
  /// The most that all machines' paths add up to in a schedule that costs less than `upper`.
  [[nodiscard]] Length budget(Cost upper) const { return (upper - 1) * unit_ - sum_; }
  /// By how much one path of such a schedule may be longer than its machine's shortest.
  [[nodiscard]] Length slack(Cost upper, Length paths) const { return budget(upper) - paths; }

 private:
  std::vector<Length> of_job_;
  Length sum_ = 0;
  Length unit_;
};

}  // namespace mega::exact::general
