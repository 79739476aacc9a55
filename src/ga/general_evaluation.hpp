#pragma once

// The evaluation of a DatedProblem's row, as one thread of the CPU or of a GPU runs it: the best
// timing, a sort, the best timing again, and the cost. reference/dated_model.cpp defines it.
//
// `Array<T>` is a view of scratch memory with operator[]. A GPU interleaves its threads' arrays.

#include <algorithm>
#include <cstdint>
#include <type_traits>

#include "timing/breakpoints.hpp"

namespace mega::dated {

struct Score {
  Cost cost;
  Time start;  ///< The first on any machine.
};

template <class Number, template <class> class Array>
struct Evaluation {
  using Job = PackedJob<Number>;
  /// A copy of a 64-bit job would take more registers than a kernel has.
  using HeldJob = std::conditional_t<sizeof(Number) == 4, const Job, const Job&>;
  using Point = Breakpoint<Number>;

  const Job* jobs;
  unsigned n;
  unsigned length;  ///< Of a row.
  Array<Gene> row;
  Array<Number> ends;  ///< For each position of the row.
  Array<Point> points;

  /// Evaluates `row` in place.
  MEGA_PORTABLE Score operator()(bool sorts) const {
    Score score{0, kCostLimit};
    for (unsigned first = 0, end = 0; first < length; first = end + 1) {
      for (end = length == n ? n : first; end < length && row[end] < n;) ++end;
      if (first == end) continue;
      Cost cost = 0;
      // A loop of one or two turns keeps a single copy of the timing in a kernel.
      for (bool may_sort = sorts;; may_sort = false) {
        cost = end - first <= kLongestWithoutHeap ? time<SortedBreakpoints>(first, end)
                                                  : time<BreakpointHeap>(first, end);
        if (!may_sort || !sort(first, end)) break;
      }
      score = {score.cost + cost, std::min<Time>(score.start, ends[first] - jobs[row[first]].p)};
    }
    return score;
  }

 private:
  /// Fills `ends` with one machine's best timing, and returns its cost.
  template <template <class, class> class Queue>
  [[nodiscard]] MEGA_PORTABLE Cost time(unsigned first, unsigned end) const {
    Queue<Point, Array<Point>> queue(points);
    queue.start_with({-1, 0});  // Below every floor, so the queue is never empty.
    Number work = 0;
    Number floor = 0;
    for (unsigned i = first; i < end; ++i) {
      HeldJob job = jobs[row[i]];
      floor = std::max<Number>(floor, job.release - work);
      work += job.p;
      ends[i] = append_job(queue, job, work, floor);
    }

    Cost cost = 0;
    Number idle = ends[end - 1];
    for (unsigned i = end; i-- > first;) {
      const Job& job = jobs[row[i]];
      idle = std::min<Number>(idle, ends[i]);
      ends[i] = work + idle;
      cost += job.cost(work + idle);
      work -= job.p;
    }
    return cost;
  }

  /// Returns whether any job moved.
  [[nodiscard]] MEGA_PORTABLE bool sort(unsigned first, unsigned end) const {
    bool changed = false;
    for (unsigned i = first + 1; i < end; ++i) {
      const Gene moving = row[i];
      HeldJob job = jobs[moving];
      const unsigned lowest = i - std::min(i - first, +kMostExchanges);
      Number own_end = ends[i];
      Cost own_cost = job.cost(own_end);
      unsigned at = i;
      for (; at > lowest; --at) {
        const Gene before = row[at - 1];
        const Job& other = jobs[before];
        const Number other_end = ends[at - 1];
        const Number start = other_end - other.p;
        const Cost cost = job.cost(start + job.p);
        if (start < job.release || cost + other.cost(own_end) >= own_cost + other.cost(other_end))
          break;
        row[at] = before;
        ends[at] = own_end;
        own_end = start + job.p;
        own_cost = cost;
      }
      row[at] = moving;
      ends[at] = own_end;
      changed |= at != i;
    }
    return changed;
  }
};

}  // namespace mega::dated
