// Moves where no machine ever idles. A move shifts whole stretches of jobs by the same time. The
// prices give that cost in O(1) but for the few jobs that cross their due date, which can only add
// to it, so those are looked at only while the move may still be the best.

#include <algorithm>
#include <initializer_list>

#include "search/iterated/neighbourhood.hpp"

namespace mega::search {
namespace {

/// The positions [first, end) of a machine end later by `by`.
struct Shift {
  const TimedMachine& machine;
  std::uint32_t first;
  std::uint32_t end;
  Time by;

  [[nodiscard]] Cost by_prices() const {
    return by * (machine.prices[first] - machine.prices[end]);
  }

  /// Adds what the prices miss to `change`, or stops once that reaches `limit`.
  [[nodiscard]] Cost add_crossings(Cost change, Cost limit) const {
    const std::uint32_t last = machine.near_due_before[end];
    for (std::uint32_t i = machine.near_due_before[first]; i < last && change < limit; ++i) {
      const auto [lateness, beta] = machine.near_due[i];
      change += beta * std::max<Time>(lateness > 0 ? -by - lateness : by + lateness, 0);
    }
    return change;
  }
};

class BestMove {
 public:
  BestMove(Place from, std::uint32_t machine, std::vector<Neighbourhood::Candidate>& candidates)
      : from_(from),
        machine_(machine),
        candidates_(candidates),
        limit_(candidates.empty() ? 0 : static_cast<Cost>(candidates.back().change)) {}

  /// `change` is that of the jobs that move.
  template <class... Shifts>
  void consider(Move::Kind kind, std::uint32_t position, Cost change, const Shifts&... shifts) {
    change += (shifts.by_prices() + ...);
    if (change >= limit_) return;
    ((change = shifts.add_crossings(change, limit_)), ...);
    if (change >= limit_) return;
    limit_ = change;
    candidates_.push_back({static_cast<double>(change), {kind, from_, {machine_, position}}});
  }

 private:
  Place from_;
  std::uint32_t machine_;
  std::vector<Neighbourhood::Candidate>& candidates_;
  Cost limit_;
};

Cost tardiness(const Job& job, Time end) { return job.beta * std::max<Time>(end - job.due, 0); }

}  // namespace

void add_tardiness_moves(const Timetable& timetable, Place from, Neighbourhood::Stretch to,
                         std::vector<Neighbourhood::Candidate>& candidates) {
  const Job* const jobs = timetable.problem().jobs.data();
  const TimedMachine& own = timetable.machines()[from.machine];
  const TimedMachine& target = timetable.machines()[to.machine];
  const std::uint32_t i = from.position;
  const Job job = jobs[own.jobs[i]];
  const Time end = own.ends[i];
  const Time start = end - job.p;
  const Cost cost = own.cost_at(i);
  BestMove best(from, to.machine, candidates);

  if (from.machine == to.machine) {
    for (std::uint32_t k = std::min(to.end, i); k-- > to.first;) {
      const Job& other = jobs[own.jobs[k]];
      const Cost moved = tardiness(job, own.ends[k] - other.p + job.p) - cost;
      best.consider(Move::kInsert, k, moved, Shift{own, k, i, job.p});
      best.consider(Move::kSwap, k, moved + tardiness(other, end) - own.cost_at(k),
                    Shift{own, k + 1, i, job.p - other.p});
    }
    for (std::uint32_t k = std::max(to.first, i + 1); k < std::min(to.end, own.size()); ++k) {
      const Job& other = jobs[own.jobs[k]];
      const Cost moved = tardiness(job, own.ends[k]) - cost;
      best.consider(Move::kInsert, k + 1, moved, Shift{own, i + 1, k + 1, -job.p});
      best.consider(Move::kSwap, k, moved + tardiness(other, start + other.p) - own.cost_at(k),
                    Shift{own, i + 1, k, other.p - job.p});
    }
    return;
  }

  for (std::uint32_t k = to.first; k < to.end; ++k) {
    const Time free = target.free_at(k);
    const Cost moved = tardiness(job, free + job.p) - cost;
    best.consider(Move::kInsert, k, moved, Shift{own, i + 1, own.size(), -job.p},
                  Shift{target, k, target.size(), job.p});
    if (std::abs(free - start) <= timetable.problem().longest) {
      best.consider(Move::kTails, k, 0, Shift{own, i, own.size(), free - start},
                    Shift{target, k, target.size(), start - free});
    }
    if (k == target.size()) break;
    const Job& other = jobs[target.jobs[k]];
    best.consider(Move::kSwap, k, moved + tardiness(other, start + other.p) - target.cost_at(k),
                  Shift{own, i + 1, own.size(), other.p - job.p},
                  Shift{target, k + 1, target.size(), job.p - other.p});
  }
}

}  // namespace mega::search
