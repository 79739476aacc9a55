#pragma once

// The least cost of a machine's jobs so far is a convex function of the idle time before the last
// of them, and a priority queue holds its breakpoints.

#include <algorithm>
#include <cstddef>

#include "timing/steps.hpp"

namespace mega::timing {

/// Left of `idle`, the cost so far rises by `weight` more for each unit of idle time taken away.
template <class Number>
struct alignas(2 * sizeof(Number)) Breakpoint {
  Number idle;
  Number weight;
};

constexpr std::size_t most_breakpoints(std::size_t n) { return 2 * n + 1; }

/// A priority queue of breakpoints, kept in rising order. Once a row has been sorted, new ones
/// belong near the top, where this is faster than a heap.
template <class Point>
class SortedBreakpoints {
 public:
  MEGA_PORTABLE explicit SortedBreakpoints(Point* points) : top_(points) {}

  [[nodiscard]] MEGA_PORTABLE Point& top() const { return *top_; }
  MEGA_PORTABLE void pop() { --top_; }
  /// The first must be below all later ones.
  MEGA_PORTABLE void start_with(Point lowest) { *top_ = lowest; }
  MEGA_PORTABLE void push(Point point) {
    Point* at = top_++;
    for (Point below = *at; below.idle > point.idle; below = *--at) at[1] = below;
    at[1] = point;
  }

 private:
  Point* top_;
};

/// The same as a binary heap, which keeps long sequences at O(n log n).
template <class Point>
class BreakpointHeap {
 public:
  MEGA_PORTABLE explicit BreakpointHeap(Point* points) : points_(points) {}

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
  Point* points_;
  unsigned size_ = 0;
};

/// Up to this many jobs on a machine, SortedBreakpoints is the faster queue.
inline constexpr unsigned kLongestWithoutHeap = 512;

/// Calls use(queue) with the faster queue for so many jobs, and `lowest` in it.
template <class Point, class Use>
MEGA_PORTABLE auto with_queue(unsigned jobs, Point* points, Point lowest, const Use& use) {
  const auto with = [&](auto queue) {
    queue.start_with(lowest);
    return use(queue);
  };
  return jobs <= kLongestWithoutHeap ? with(SortedBreakpoints<Point>(points))
                                     : with(BreakpointHeap<Point>(points));
}

/// Takes up to `most` of the weight above `idle` off the queue, the highest first, and returns how
/// much. `cost` rises by what that weight pays for coming down to `idle`.
template <class Queue, class Number>
MEGA_PORTABLE Number take_weight(Queue& queue, Number idle, Number most, Cost& cost) {
  Number left = most;
  while (queue.top().idle > idle) {
    Breakpoint<Number>& top = queue.top();
    const Number taken = std::min(top.weight, left);
    cost = add_product(cost, taken, top.idle - idle);
    left -= taken;
    top.weight -= taken;
    if (top.weight > 0) break;
    queue.pop();
  }
  return most - left;
}

/// Appends a job that ends at `work` plus the idle time, which is at least `floor`. `cost` is the
/// least of the jobs so far. Returns the least idle time that gives it.
template <class Queue, class Number>
MEGA_PORTABLE Number append_job(Queue& queue, const PackedJob<Number>& job, Number work,
                                Number floor, Cost& cost) {
  // The job's β goes in at its due date and comes off the top. So only the weight above that date
  // moves, down to it.
  const Number late = in_register(std::max<Number>(job.due - work, floor));
  cost = add_product(cost, job.beta, late + work - job.due);
  const Number moved = take_weight(queue, late, job.beta, cost);
  const bool window = job.due_from != job.due;
  const Number at_due = window ? moved : moved + job.alpha;
  if (at_due > 0 && late > floor) queue.push({late, at_due});
  if (window && job.alpha > 0 && job.due_from - work > floor)
    queue.push({job.due_from - work, job.alpha});
  return std::max(queue.top().idle, floor);
}

/// Charges the last job `rate` for each unit of idle time above `ceiling`, which is at least
/// `floor`. The largest Number makes that a hard limit. Returns as append_job() does.
template <class Queue, class Number>
MEGA_PORTABLE Number limit_idle_time(Queue& queue, Number ceiling, Number rate, Number floor,
                                     Cost& cost) {
  const Number moved = take_weight(queue, ceiling, rate, cost);
  if (moved > 0 && ceiling > floor) queue.push({ceiling, moved});
  return std::max(queue.top().idle, floor);
}

}  // namespace mega::timing
