#pragma once

// The steps of pricing a move where a machine may gain by standing idle, for a thread and for the
// lanes of a warp. A queue has the top(), pop() and push() of timing/breakpoints.hpp. A job has
// `latest_end` only if there are latest ends, and then each unit of time beyond costs `miss_rate`.

#include <algorithm>
#include <limits>

#include "timing/breakpoints.hpp"

namespace mega::search {

template <class Job>
concept WithLatestEnd = requires(Job job) { job.latest_end; };

/// Of the job's part of the objective.
template <class Job, class Number>
MEGA_PORTABLE Cost miss_cost(const Job& job, Number end, Number miss_rate) {
  if constexpr (WithLatestEnd<Job>) {
    return Cost{miss_rate} * std::max<Number>(end - job.latest_end, 0);
  } else {
    return 0;
  }
}

/// The same, from `end` to one unit later.
template <class Job, class Number>
MEGA_PORTABLE Number slope_after(const Job& job, Number end, Number miss_rate) {
  Number slope = job.slope(end);
  if constexpr (WithLatestEnd<Job>) slope += end >= job.latest_end ? miss_rate : 0;
  return slope;
}

/// The forward pass after some jobs, but for its queue.
template <class Number>
struct alignas(16) Pass {
  Cost cost;     ///< The least of these jobs.
  Number work;   ///< When the last would end with no idle time.
  Number floor;  ///< The least idle time that it can have.
};

/// Appends a job, and returns the least idle time that is best for it and the jobs before.
template <class Queue, class Number, class Job>
MEGA_PORTABLE Number advance(Queue& queue, Pass<Number>& pass, const Job& job,
                             timing::PackedSetup<Number> setup, Number miss_rate) {
  pass.cost += setup.cost;
  pass.work += setup.time;
  pass.floor = std::max(pass.floor, job.release - pass.work);
  pass.work += job.p;
  const Number idle =
      timing::append_job<Queue, Number>(queue, job, pass.work, pass.floor, pass.cost);
  if constexpr (WithLatestEnd<Job>) {
    if (pass.work + idle > job.latest_end) {
      pass.cost += miss_cost(job, pass.work + pass.floor, miss_rate);
      const Number ceiling = std::max(job.latest_end - pass.work, pass.floor);
      return timing::limit_idle_time(queue, ceiling, miss_rate, pass.floor, pass.cost);
    }
  }
  return idle;
}

/// The cost of the jobs from one position on, but for the first one's set-up, is at least `cost`
/// less `saving` for each unit that they may start sooner, or plus `price` for each unit later.
template <class Number>
struct Tangents {
  Cost cost;
  Number saving;
  Number price;
  Number start;
};

template <class Number>
struct Bound {
  Cost cost;
  Number shift;  ///< Of the later jobs. The bound is close if that is small.
};

/// A lower bound on a machine's cost, if those jobs follow the pass after this set-up.
template <class Queue, class Number>
MEGA_PORTABLE Bound<Number> bound_with(Queue queue, const Pass<Number>& pass,
                                       timing::PackedSetup<Number> setup,
                                       const Tangents<Number>& rest) {
  const Number present = rest.start - pass.work - setup.time;  // As an idle time.
  const Number saving = rest.saving;
  const Number price = rest.price;
  Cost total = pass.cost + setup.cost + rest.cost;
  for (Number taken = 0;; queue.pop()) {
    const auto [top, weight] = queue.top();
    const Number idle = std::max(top, pass.floor);
    const Number left = (idle > present ? price : saving) - taken;
    if (idle == pass.floor || weight >= left)
      return {add_product(total, std::max<Number>(left, 0), idle - present), idle - present};
    total = add_product(total, weight, idle - present);
    taken += weight;
  }
}

/// The least cost of a machine's last jobs, if the first of them may start no sooner than some
/// time, is a convex and rising function of the time. It leaves out that first job's set-up. This
/// is one of its linear pieces, which reaches to the next in an array.
template <class Number>
struct alignas(16) Piece {
  [[nodiscard]] MEGA_PORTABLE Cost at(Number start) const {
    return add_product(cost, slope, start - from);
  }

  /// The last piece that begins before `start`, which is 0 or more. It walks from this one, so its
  /// time depends on how far a move shifts the jobs, and not on how many there are.
  [[nodiscard]] MEGA_PORTABLE const Piece* before(Number start) const {
    const Piece* piece = this;
    while (piece->from >= start) --piece;
    while (piece[1].from < start) ++piece;
    return piece;
  }

  Cost cost;
  Number from;
  Number slope;
};

inline constexpr unsigned kPiecesPerJob = 3;
/// Of room, for the breakpoints or the pieces of so many jobs.
constexpr std::size_t most_pieces(std::size_t jobs) { return kPiecesPerJob * jobs + 2; }

/// Finds that function for `count` jobs. It is the mirror image of the forward pass, from the last
/// job back. job_at(i) gives a job, and setup_after(i) the set-up between it and the next.
template <class Number, class JobAt, class SetupAfter>
MEGA_PORTABLE void find_pieces(unsigned count, const JobAt& job_at, const SetupAfter& setup_after,
                               Number miss_rate, timing::Breakpoint<Number>* points,
                               Piece<Number>* piece) {
  constexpr Number kMost = std::numeric_limits<Number>::max();
  // A breakpoint is minus an end of the machine, so the earliest is on top.
  timing::with_queue(count, points, {-kMost, 0}, [&]<class Queue>(Queue& queue) {
    Cost least = 0;
    Number work = 0;  // From the job's start to the machine's end, with no idle time.
    const auto push = [&](Number time, Number weight) {
      if (weight > 0) queue.push({-time - work, weight});
    };
    const auto raise = [&](Number time, Number most) {
      push(time, timing::take_weight<Queue, Number>(queue, -time - work, most, least));
    };
    for (unsigned i = count; i-- > 0;) {
      const auto job = job_at(i);
      if (i + 1 < count) {
        const auto setup = setup_after(i);
        work += setup.time;
        least += setup.cost;
      }
      push(job.due, job.beta);
      if constexpr (WithLatestEnd<decltype(job)>) push(job.latest_end, miss_rate);
      raise(job.due_from, job.alpha);
      work += job.p;
      raise(job.release, kMost);
    }
    for (*piece = {least, -1, 0}; queue.top().weight > 0; queue.pop()) {
      const Number from = -queue.top().idle - work;
      const Piece<Number> next{piece->at(from), from, piece->slope + queue.top().weight};
      piece += from == piece->from ? 0 : 1;
      *piece = next;
    }
  });
  piece[1] = {0, kMost, 0};
}

/// Where the forward pass meets the last jobs.
template <class Number>
struct Junction {
  Cost cost;
  Number idle;
  Number suffix_start;
};

/// Takes idle time away for as long as the last jobs gain at least what the jobs before them lose.
/// `near` is any of their pieces.
template <class Queue, class Number>
MEGA_PORTABLE Junction<Number> meet(Queue queue, const Pass<Number>& pass,
                                    timing::PackedSetup<Number> setup, const Piece<Number>* near) {
  Number idle = std::max(queue.top().idle, pass.floor);
  const Number work = pass.work + setup.time;
  Cost total = pass.cost + setup.cost;
  // A piece before the true one has no higher slope, so the pieces between are mostly passed over.
  const Piece<Number>* piece = near;
  for (Number loss = 0; idle > pass.floor;) {
    for (; queue.top().idle == idle; queue.pop()) loss += queue.top().weight;
    while (piece->from >= work + idle) --piece;
    while (piece->slope < loss && piece[1].from < work + idle) ++piece;
    if (piece->slope < loss) break;
    const Number next = std::max(std::max(queue.top().idle, pass.floor), piece->from - work);
    total = add_product(total, loss, idle - next);
    idle = next;
  }
  return {total + piece->before(work + idle)->at(work + idle), idle, work + idle};
}

/// Those of the last jobs, where they start at this time. `piece` is the last that begins before.
template <class Number>
MEGA_PORTABLE Tangents<Number> tangents_at(const Piece<Number>* piece, Number start) {
  return {piece->at(start), piece->slope, piece[piece[1].from == start ? 1 : 0].slope, start};
}

}  // namespace mega::search
