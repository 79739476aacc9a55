// Moves where machines may idle. A job pays its own cost at its new place, and the price of the
// machine time that it takes from its neighbours. That is only right to first order, so the
// timetable retimes a move before it accepts it.

#include <algorithm>

#include "search/iterated/neighbourhood.hpp"

namespace mega::search {
namespace {

/// The time between two neighbours, and their prices for giving way.
struct Gap {
  Time from;
  Time until;
  double price_before;
  double price_after;
};

/// The gap that the positions [first, end) would leave.
Gap gap_of(const Job* jobs, const TimedMachine& machine, std::uint32_t first, std::uint32_t end) {
  return {machine.free_at(first),
          end < machine.size() ? machine.ends[end] - jobs[machine.jobs[end]].p : kCostLimit / 2,
          static_cast<double>(machine.prices[first]), static_cast<double>(machine.prices[end])};
}

/// A job's cost in a gap, with what its neighbours pay for giving way, or gain from closing up. It
/// is tried against either neighbour, and as near its due date as that allows.
double cost_in(const Job& job, const Gap& gap) {
  const auto cost_at = [&](Time end) {
    const Time start = end - job.p;
    // A job that waits for its release pushes its successor further than any price foresees.
    const Time overhang = std::max<Time>(start - gap.until, 0);
    return static_cast<double>(job.cost(end)) +
           gap.price_before * static_cast<double>(gap.from - start) +
           gap.price_after * static_cast<double>(end - gap.until) +
           static_cast<double>(overhang) * static_cast<double>(job.beta);
  };
  const Time after_one = std::max(gap.from, job.release) + job.p;
  const Time before_other = std::max(gap.until, job.release + job.p);
  const Time near_due =
      std::clamp(job.due, std::min(after_one, before_other), std::max(after_one, before_other));
  return std::min(
      {cost_at(after_one), cost_at(near_due), cost_at(std::min(before_other, after_one + job.p))});
}

}  // namespace

void add_promising_moves(const Timetable& timetable, Place from, Neighbourhood::Stretch to,
                         std::vector<Neighbourhood::Candidate>& candidates) {
  const Job* const jobs = timetable.problem().jobs.data();
  const TimedMachine& own = timetable.machines()[from.machine];
  const TimedMachine& target = timetable.machines()[to.machine];
  const bool same = from.machine == to.machine;
  const std::uint32_t i = from.position;
  const Job& job = jobs[own.jobs[i]];
  const Gap own_gap = gap_of(jobs, own, i, i + 1);
  const auto cost = static_cast<double>(own.cost_at(i));
  const auto length = static_cast<double>(job.p);
  const auto consider = [&](Move::Kind kind, std::uint32_t k, double change) {
    if (change < 0) candidates.push_back({change, {kind, from, {to.machine, k}}});
  };

  for (std::uint32_t k = to.first; k < to.end; ++k) {
    if (!same || (k != i && k != i + 1)) {
      // The jobs that close up are those on the side that the job leaves for.
      const double freed = !same   ? std::max(own_gap.price_before, own_gap.price_after)
                           : k > i ? own_gap.price_after
                                   : own_gap.price_before;
      consider(Move::kInsert, k, cost_in(job, gap_of(jobs, target, k, k)) - cost - length * freed);
    }
    if (k == target.size() || (same && k + 1 >= i && k <= i + 1)) continue;
    consider(Move::kSwap, k,
             cost_in(job, gap_of(jobs, target, k, k + 1)) - cost +
                 cost_in(jobs[target.jobs[k]], own_gap) - static_cast<double>(target.cost_at(k)));
    if (const Time apart = target.free_at(k) - own_gap.from; !same && std::abs(apart) < job.p) {
      consider(Move::kTails, k,
               static_cast<double>(apart) *
                   (own_gap.price_before - static_cast<double>(target.prices[k])));
    }
  }
}

}  // namespace mega::search
