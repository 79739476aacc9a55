#pragma once

// The forward pass of the best timing. The least cost of a machine's jobs so far is a convex
// function of the idle time before the last of them, and a priority queue holds its breakpoints.

#include <algorithm>
#include <cstddef>

#include "timing/steps.hpp"

namespace mega::dated {

/// Left of `idle`, the cost so far rises by `weight` more for each unit of idle time taken away.
template <class Number>
struct alignas(2 * sizeof(Number)) Breakpoint {
  Number idle;
  Number weight;
};

constexpr std::size_t most_breakpoints(std::size_t n) { return 2 * n + 1; }

/// A priority queue of breakpoints, kept in rising order. Once a row has been sorted, new ones
/// belong near the top, where this is faster than a heap.
template <class Point, class Points>
class SortedBreakpoints {
 public:
  MEGA_PORTABLE explicit SortedBreakpoints(Points points) : points_(points) {}

  [[nodiscard]] MEGA_PORTABLE Point& top() const { return points_[size_ - 1]; }
  MEGA_PORTABLE void pop() { --size_; }
  /// The first must be below all later ones.
  MEGA_PORTABLE void start_with(Point lowest) { points_[size_++] = lowest; }
  MEGA_PORTABLE void push(Point point) {
    unsigned at = size_++;
    for (; points_[at - 1].idle > point.idle; --at) points_[at] = points_[at - 1];
    points_[at] = point;
  }

 private:
  Points points_;
  unsigned size_ = 0;
};

/// The same as a binary heap, which keeps long sequences at O(n log n).
template <class Point, class Points>
class BreakpointHeap {
 public:
  MEGA_PORTABLE explicit BreakpointHeap(Points points) : points_(points) {}

  [[nodiscard]] MEGA_PORTABLE Point& top() const { return points_[0]; }
  MEGA_PORTABLE void pop() {
    const Point last = points_[--size_];
    unsigned at = 0;
    for (unsigned child = 1; child < size_; at = child, child = 2 * at + 1) {
      if (child + 1 < size_ && points_[child + 1].idle > points_[child].idle) ++child;
      if (points_[child].idle <= last.idle) break;
      points_[at] = points_[child];
    }
    points_[at] = last;
  }
  MEGA_PORTABLE void start_with(Point lowest) { push(lowest); }
  MEGA_PORTABLE void push(Point point) {
    unsigned at = size_++;
    for (; at > 0 && points_[(at - 1) / 2].idle < point.idle; at = (at - 1) / 2)
      points_[at] = points_[(at - 1) / 2];
    points_[at] = point;
  }

 private:
  Points points_;
  unsigned size_ = 0;
};

/// Up to this many jobs on a machine, SortedBreakpoints is the faster queue.
inline constexpr unsigned kLongestWithoutHeap = 512;

/// Appends a job that ends at `work` plus the idle time, which is at least `floor`. Returns the
/// least idle time that is best for the jobs so far.
template <class Queue, class Number>
MEGA_PORTABLE Number append_job(Queue& queue, const PackedJob<Number>& job, Number work,
                                Number floor) {
  // The job's β goes in at its due date and comes off the top. So only the weight above that date
  // moves, down to it.
  const Number late = std::max<Number>(job.due - work, floor);
  Number moved = 0;
  while (queue.top().idle > late) {
    Breakpoint<Number>& top = queue.top();
    if (top.weight > job.beta - moved) {
      top.weight -= job.beta - moved;
      moved = job.beta;
      break;
    }
    moved += top.weight;
    queue.pop();
  }
  const bool window = job.due_from != job.due;
  const Number at_due = window ? moved : moved + job.alpha;
  if (at_due > 0 && late > floor) queue.push({late, at_due});
  if (window && job.alpha > 0 && job.due_from - work > floor)
    queue.push({job.due_from - work, job.alpha});
  return std::max(queue.top().idle, floor);
}

}  // namespace mega::dated
