#pragma once

// The evaluation of a GeneralProblem's row, as one thread runs it: the best timing, adjacent
// pairwise interchange, the best timing again, and the cost. reference/general_model.cpp defines
// it.

#include <algorithm>
#include <cstdint>

#include "ga/general_rules.hpp"
#include "ga/score.hpp"
#include "timing/passes.hpp"

namespace mega::ga {

/// Two jobs in a row on a machine, and the jobs around them or timing::kNoPrevious.
struct Neighbours {
  JobIndex previous;
  JobIndex first;
  JobIndex second;
  JobIndex next;
};

/// Whether the two gain by changing places while all other jobs keep their times. If so, the ends
/// at their two positions become the new ones.
template <class Steps, class Number>
MEGA_PORTABLE bool gains_by_exchange(const Steps& steps, unsigned machine, Neighbours jobs,
                                     Number& earlier_end, Number& later_end) {
  const auto setup_after = [&](JobIndex last) {
    return jobs.next == timing::kNoPrevious ? timing::PackedSetup<Number>{0, 0}
                                            : steps.setup(machine, last, jobs.next);
  };
  typename Steps::Job first = steps.job(machine, jobs.first);
  typename Steps::Job second = steps.job(machine, jobs.second);
  const auto into = steps.setup(machine, jobs.previous, jobs.first);
  const auto between = steps.setup(machine, jobs.first, jobs.second);
  const auto out = setup_after(jobs.second);
  const auto new_into = steps.setup(machine, jobs.previous, jobs.second);
  const auto new_between = steps.setup(machine, jobs.second, jobs.first);
  const auto new_out = setup_after(jobs.first);

  const Number start = earlier_end - first.p - into.time + new_into.time;
  const Number end_of_second = start + second.p;
  const Number end_of_first = later_end + out.time - new_out.time;
  Cost rise =
      Cost{new_into.cost} + new_between.cost + new_out.cost - into.cost - between.cost - out.cost;
  rise = first.add_rise(rise, earlier_end, end_of_first);
  bool gains = second.add_rise(rise, later_end, end_of_second) < 0;
  if constexpr (Steps::kIsPlant) {
    const auto miss = [&](Number of_first, Number of_second) {
      return std::max<Time>(of_first - first.latest_end, 0) +
             std::max<Time>(of_second - second.latest_end, 0);
    };
    const Time change = miss(end_of_first, end_of_second) - miss(earlier_end, later_end);
    gains =
        (change < 0 || (change == 0 && gains)) &&
        end_of_first - first.p >= std::max<Number>(end_of_second + new_between.time, first.release);
  }
  if (start < second.release || !gains) return false;
  earlier_end = end_of_second;
  later_end = end_of_first;
  return true;
}

template <class Steps>
struct Evaluation {
  using Number = typename Steps::Number;

  Steps steps;
  unsigned n;
  unsigned length;  ///< Of a row.
  Gene* row;
  Number* ends;  ///< For each position of the row.
  timing::Breakpoint<Number>* points;

  /// Evaluates `row` in place.
  Score operator()(bool interchanges) const {
    Score score{0, kCostLimit};
    Time miss = 0;
    for (Stretch jobs{0, 0, 0}; jobs.first < length; jobs = {jobs.machine + 1, jobs.end + 1, 0}) {
      for (jobs.end = length == n ? n : jobs.first; jobs.end < length && row[jobs.end] < n;)
        ++jobs.end;
      if (jobs.first == jobs.end) continue;
      Outcome outcome{};
      for (bool may_interchange = interchanges;; may_interchange = false) {
        outcome = time(jobs);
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
  [[nodiscard]] Outcome time(Stretch jobs) const {
    const auto [machine, first, end] = jobs;
    const auto last = timing::forward_pass(steps, machine, row, first, end, 0, ends, points);
    return {timing::backward_pass(steps, machine, row, first, end, last.work, ends[end - 1], ends),
            last.miss};
  }

  /// Returns whether any job moved.
  [[nodiscard]] bool interchange(Stretch jobs) const {
    bool changed = false;
    for (unsigned i = jobs.first + 1; i < jobs.end; ++i) {
      const Gene moving = row[i];
      const unsigned lowest = i - std::min(i - jobs.first, +kMostExchanges);
      Number end = ends[i];
      unsigned at = i;
      for (; at > lowest; --at) {
        const Neighbours pair{at - 1 > jobs.first ? row[at - 2] : timing::kNoPrevious, row[at - 1],
                              moving, at + 1 < jobs.end ? row[at + 1] : timing::kNoPrevious};
        Number earlier_end = ends[at - 1];
        if (!gains_by_exchange(steps, jobs.machine, pair, earlier_end, end)) break;
        row[at] = row[at - 1];
        ends[at] = end;
        end = earlier_end;
      }
      row[at] = moving;
      ends[at] = end;
      changed |= at != i;
    }
    return changed;
  }
};

}  // namespace mega::ga
