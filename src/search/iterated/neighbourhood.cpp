#include "search/iterated/neighbourhood.hpp"

#include <algorithm>

namespace mega::search {
namespace {

constexpr std::uint32_t kNear = 24;  ///< In positions.

/// Where machines never idle: whether the job is far from its date, or might gain by going far
/// beyond it. The prices overstate such a gain, so a test of each stretch's first end is safe.
bool may_move_far(const Timetable& timetable, JobIndex job) {
  const Job& data = timetable.problem().jobs[job];
  const auto [m, own] = timetable.place_of(job);
  const TimedMachine& machine = timetable.machines()[m];
  if (machine.size() <= kShortMachine || machine.ends[own] - data.due > timetable.problem().longest)
    return true;
  for (std::uint32_t first = own + kNear, end = 0; first < machine.size(); first = end) {
    end = std::min(first + 8 + (first - own) / 4, machine.size());
    if (data.cost(machine.ends[first]) - machine.cost_at(own) <
        data.p * (machine.prices[own + 1] - machine.prices[end]))
      return true;
  }
  return false;
}

/// How many positions a job looks to either side, on all machines together.
std::uint32_t reach_of(const Timetable& timetable, JobIndex job) {
  if (!timetable.problem().never_idles()) return 2 * kNear;
  return may_move_far(timetable, job) ? 1000 : kNear;  // Without idle time, far moves are cheap.
}

}  // namespace

bool Neighbourhood::improve(Timetable& timetable, JobIndex job) {
  constexpr std::size_t kMostTried = 8;
  const auto add = timetable.problem().never_idles() ? add_tardiness_moves : add_promising_moves;
  find_stretches(timetable, job);
  candidates_.clear();
  for (const Stretch& stretch : stretches_) {
    add(timetable, timetable.place_of(job), stretch, candidates_);
    work_ += 40 + 7 * std::int64_t{stretch.end - stretch.first};
  }
  const auto tried = std::span(candidates_).first(std::min(kMostTried, candidates_.size()));
  std::ranges::partial_sort(candidates_, candidates_.begin() + std::ssize(tried), {},
                            &Candidate::change);
  return std::ranges::any_of(
      tried, [&](const Candidate& candidate) { return timetable.try_move(candidate.move, 0); });
}

void Neighbourhood::find_stretches(const Timetable& timetable, JobIndex job) {
  constexpr std::uint32_t kMostMachines = 12;
  const std::vector<TimedMachine>& machines = timetable.machines();
  const auto count = static_cast<std::uint32_t>(machines.size());
  const std::uint32_t visited = std::min(count, kMostMachines);
  const std::uint32_t reach = reach_of(timetable, job) / visited + 2;
  const Place own = timetable.place_of(job);
  const Time end = machines[own.machine].ends[own.position];
  const Time due = timetable.problem().jobs[job].due;

  stretches_.clear();
  for (std::uint32_t i = 0; i < visited; ++i) {
    // The job's own machine, and then the others in turn.
    const std::uint32_t m =
        i == 0 ? own.machine : (own.machine + 1 + next_machine_++ % (count - 1)) % count;
    const TimedMachine& machine = machines[m];
    if (machine.size() <= reach) {
      stretches_.push_back({m, 0, machine.size() + 1});
      continue;
    }
    std::uint32_t done = 0;
    for (const Time time : {std::min(end, due), std::max(end, due)}) {
      const std::uint32_t middle = machine.position_at(time);
      const std::uint32_t first = std::max(middle - std::min(middle, reach), done);
      done = std::min(middle + reach, machine.size()) + 1;
      if (first < done) stretches_.push_back({m, first, done});
    }
  }
}

}  // namespace mega::search
