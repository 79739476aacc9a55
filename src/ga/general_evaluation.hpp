#pragma once

// The evaluation of a GeneralProblem's row, as one thread of the CPU or of a GPU runs it: the best
// timing, adjacent pairwise interchange, the best timing again, and the cost.
// reference/general_model.cpp defines it.
//
// `Array<T>` is a view of scratch memory with operator[]. A GPU interleaves its threads' arrays.

#include <algorithm>
#include <cstdint>

#include "ga/general_rules.hpp"
#include "ga/score.hpp"
#include "timing/passes.hpp"

namespace mega::ga {

template <class Steps, template <class> class Array>
struct Evaluation {
  using Number = typename Steps::Number;

  Steps steps;
  unsigned n;
  unsigned length;  ///< Of a row.
  Array<Gene> row;
  Array<Number> ends;  ///< For each position of the row.
  Array<timing::Breakpoint<Number>> points;

  /// Evaluates `row` in place.
  MEGA_PORTABLE Score operator()(bool interchanges) const {
    Score score{0, kCostLimit};
    Time miss = 0;
    for (Stretch jobs{0, 0, 0}; jobs.first < length; jobs = {jobs.machine + 1, jobs.end + 1, 0}) {
      for (jobs.end = length == n ? n : jobs.first; jobs.end < length && row[jobs.end] < n;)
        ++jobs.end;
      if (jobs.first == jobs.end) continue;
      Outcome outcome{};
      // A loop of one or two turns keeps a single copy of the timing in a kernel.
      for (bool may_interchange = interchanges;; may_interchange = false) {
        outcome = jobs.end - jobs.first <= timing::kLongestWithoutHeap
                      ? time<timing::SortedBreakpoints>(jobs)
                      : time<timing::BreakpointHeap>(jobs);
        if (!may_interchange || !interchange(jobs)) break;
      }
      const Time start = ends[jobs.first] - steps.job(jobs.machine, row[jobs.first]).p;
      score = {score.cost + outcome.cost, std::min(score.start, start)};
      miss += outcome.miss;
    }
    if constexpr (Steps::kIsPlant) score.cost = steps.scoring.score(score.cost, miss);
    return score;
  }

 private:
  /// One machine's positions of the row.
  struct Stretch {
    unsigned machine;
    unsigned first;
    unsigned end;
  };
  struct Outcome {
    Cost cost;
    Time miss;
  };

  /// Fills `ends` with one machine's best timing.
  template <template <class, class> class Queue>
  [[nodiscard]] MEGA_PORTABLE Outcome time(Stretch jobs) const {
    const auto [machine, first, end] = jobs;
    const auto last = timing::forward_pass<Queue>(steps, machine, row, first, end, 0, ends, points);
    return {timing::backward_pass(steps, machine, row, first, end, last.work, ends[end - 1], ends),
            last.miss};
  }

  /// The set-up before position `at`, were `previous` before it. There is none after the last job.
  [[nodiscard]] MEGA_PORTABLE auto setup_before(Stretch jobs, JobIndex previous,
                                                unsigned at) const {
    return at < jobs.end ? steps.setup(jobs.machine, previous, row[at])
                         : timing::PackedSetup<Number>{0, 0};
  }

  /// Returns whether any job moved.
  [[nodiscard]] MEGA_PORTABLE bool interchange(Stretch jobs) const {
    const unsigned machine = jobs.machine;
    bool changed = false;
    for (unsigned i = jobs.first + 1; i < jobs.end; ++i) {
      const Gene moving = row[i];
      typename Steps::Job job = steps.job(machine, moving);
      const unsigned lowest = i - std::min(i - jobs.first, +kMostExchanges);
      Number own_end = ends[i];
      Cost own_cost = job.cost(own_end);
      unsigned at = i;
      for (; at > lowest; --at) {
        const Gene before = row[at - 1];
        const auto& other = steps.job(machine, before);
        const JobIndex previous = at - 1 > jobs.first ? row[at - 2] : timing::kNoPrevious;
        const auto into = steps.setup(machine, previous, before);
        const auto between = steps.setup(machine, before, moving);
        const auto out = setup_before(jobs, moving, at + 1);
        const auto new_into = steps.setup(machine, previous, moving);
        const auto new_between = steps.setup(machine, moving, before);
        const auto new_out = setup_before(jobs, before, at + 1);

        const Number other_end = ends[at - 1];
        const Number start = other_end - other.p - into.time + new_into.time;
        const Number new_other_end = own_end + out.time - new_out.time;
        const Cost cost = job.cost(start + job.p);
        bool gains =
            cost + other.cost(new_other_end) + new_into.cost + new_between.cost + new_out.cost <
            own_cost + other.cost(other_end) + into.cost + between.cost + out.cost;
        if constexpr (Steps::kIsPlant) {
          const auto miss = [&](Number end, Number others) {
            return std::max<Time>(end - job.latest_end, 0) +
                   std::max<Time>(others - other.latest_end, 0);
          };
          const Time change = miss(start + job.p, new_other_end) - miss(own_end, other_end);
          gains =
              (change < 0 || (change == 0 && gains)) &&
              new_other_end - other.p >= std::max(start + job.p + new_between.time, other.release);
        }
        if (start < job.release || !gains) break;
        row[at] = before;
        ends[at] = new_other_end;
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

}  // namespace mega::ga
