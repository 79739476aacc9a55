#include "search/iterated/construction.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <queue>
#include <utility>

namespace mega::search {
namespace {

/// start_of(job) is how long a machine waits for a job. It only steers the choice of machines.
template <class Key, class Start>
Sequences take_in_order(const ReducedProblem& problem, const Key& key_of, const Start& start_of) {
  Sequence order(problem.size());
  std::iota(order.begin(), order.end(), JobIndex{0});
  std::ranges::stable_sort(order, {}, key_of);
  using Free = std::pair<double, std::uint32_t>;
  std::priority_queue<Free, std::vector<Free>, std::greater<>> machines;
  for (std::uint32_t m = 0; m < problem.machines; ++m) machines.emplace(0, m);
  Sequences sequences(problem.machines);
  for (const JobIndex job : order) {
    const auto [free, m] = machines.top();
    machines.pop();
    sequences[m].push_back(job);
    machines.emplace(std::max(free, start_of(job)) + static_cast<double>(problem.jobs[job].p), m);
  }
  return sequences;
}

/// Both machines hold the same jobs.
Sequence splice(const Timetable& base, std::uint32_t m, const TimedMachine& other) {
  const TimedMachine& own = base.machines()[m];
  Sequence spliced;
  std::uint32_t first = 0;
  std::uint32_t furthest = 0;  // Where `own` has the jobs that `other` has had so far.
  for (std::uint32_t k = 0; k < own.size(); ++k) {
    furthest = std::max(furthest, base.place_of(other.jobs[k]).position);
    // The two must also be able to go on from each other's time.
    if (furthest > k || (k + 1 < own.size() && own.ends[k] != other.ends[k])) continue;
    const auto cost = [&](const TimedMachine& one) {
      return one.cost_before[k + 1] - one.cost_before[first];
    };
    const Sequence& cheaper = cost(other) < cost(own) ? other.jobs : own.jobs;
    spliced.insert(spliced.end(), cheaper.begin() + first, cheaper.begin() + k + 1);
    first = k + 1;
  }
  return spliced;
}

}  // namespace

Sequences list_schedule(const ReducedProblem& problem, std::span<const double> wanted_ends) {
  const auto length = [&](JobIndex job) { return static_cast<double>(problem.jobs[job].p); };
  // On several machines only the order of starts can give back a schedule's own times.
  const double share = problem.machines == 1 ? 0.5 : 1;
  return take_in_order(
      problem, [&](JobIndex job) { return wanted_ends[job] - share * length(job); },
      [&](JobIndex job) { return problem.never_idles() ? 0 : wanted_ends[job] - length(job); });
}

Timetable dispatch(const ReducedProblem& problem) {
  const std::vector<Job>& jobs = problem.jobs;
  const auto release = [&](JobIndex job) { return static_cast<double>(jobs[job].release); };
  const auto due = [&](JobIndex job) {
    return std::max(jobs[job].due, jobs[job].release + jobs[job].p);
  };
  const auto ratio = [&](JobIndex job) { return -wspt_ratio(jobs[job]); };
  Timetable by_date(problem, take_in_order(problem, due, release));
  Timetable by_ratio(problem, take_in_order(problem, ratio, release));
  return by_ratio.cost() < by_date.cost() ? std::move(by_ratio) : std::move(by_date);
}

Timetable recombine(const Timetable& base, const Timetable& other) {
  // Machines between which a job has moved form a group.
  const std::size_t machines = base.machines().size();
  std::vector<std::uint32_t> leader(machines);
  std::iota(leader.begin(), leader.end(), 0U);
  const auto group_of = [&](std::uint32_t m) {
    while (leader[m] != m) m = leader[m] = leader[leader[m]];
    return m;
  };
  for (std::uint32_t m = 0; m < machines; ++m) {
    for (const JobIndex job : other.machines()[m].jobs)
      leader[group_of(base.place_of(job).machine)] = group_of(m);
  }
  std::vector<Cost> gain(machines);
  std::vector<std::uint32_t> members(machines);
  for (std::uint32_t m = 0; m < machines; ++m) {
    gain[group_of(m)] += base.machines()[m].cost() - other.machines()[m].cost();
    ++members[group_of(m)];
  }

  Sequences sequences(machines);
  for (std::uint32_t m = 0; m < machines; ++m) {
    sequences[m] = members[group_of(m)] == 1
                       ? splice(base, m, other.machines()[m])
                       : (gain[group_of(m)] > 0 ? other : base).machines()[m].jobs;
  }
  return {base.problem(), sequences};
}

}  // namespace mega::search
