#include "solver/rearrangement.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "model/job_cost.hpp"
#include "timing/definition.hpp"

namespace mega {

Rearrangement::Rearrangement(const GeneralProblem& problem, const Homes& homes,
                             const Sequences& sequences, std::function<bool()> is_out_of_time)
    : problem_(problem),
      homes_(homes),
      is_out_of_time_(std::move(is_out_of_time)),
      machine_of_(problem.size(), problem.machines()) {
  for (std::uint32_t m = 0; m < problem.machines(); ++m) {
    machines_.push_back(timed(m, m < sequences.size() ? sequences[m] : Sequence{}));
    for (const JobIndex job : machines_[m].jobs) machine_of_[job] = m;
  }
  Sequence lacking;
  for (JobIndex job = 0; job < problem.size(); ++job) {
    if (machine_of_[job] == problem.machines()) lacking.push_back(job);
  }
  std::ranges::stable_sort(lacking, {}, [&](JobIndex job) {
    return std::pair(problem.jobs()[job].latest_end, problem.jobs()[job].due);
  });
  for (const JobIndex job : lacking) insert(job);
}

Sequences Rearrangement::sequences() const {
  Sequences all(machines_.size());
  std::ranges::transform(machines_, all.begin(), &Timed::jobs);
  return all;
}

Cost Rearrangement::score() const {
  Time miss = 0;
  Cost cost = 0;
  for (const Timed& machine : machines_) {
    miss += machine.miss;
    cost += machine.cost;
  }
  return problem_.scoring().score(cost, miss);
}

std::size_t Rearrangement::moved() const {
  std::size_t count = 0;
  for (JobIndex job = 0; job < homes_.size(); ++job)
    count += homes_[job].value_or(machine_of_[job]) != machine_of_[job] ? 1 : 0;
  return count;
}

Rearrangement::Timed Rearrangement::timed(std::uint32_t machine, Sequence jobs) const {
  Timed result{std::move(jobs), {}};
  result.ends = timing::best_ends(problem_, machine, result.jobs);
  std::optional<JobIndex> before;
  for (std::size_t i = 0; i < result.jobs.size(); ++i) {
    const GeneralJob& job = problem_.jobs()[result.jobs[i]];
    result.miss += miss_at(job, result.ends[i]);
    result.cost +=
        cost_at(job, result.ends[i]) +
        problem_.setup(machine, std::exchange(before, result.jobs[i]), result.jobs[i]).cost;
  }
  return result;
}

Rearrangement::Timed Rearrangement::with(std::uint32_t machine, const Timed& before, JobIndex job,
                                         Time end, std::ptrdiff_t reach) const {
  const GeneralJob& data = problem_.jobs()[job];
  std::set<std::ptrdiff_t> places;
  for (const Time time :
       {end, std::min(std::max(data.due, data.release + data.p), data.latest_end)}) {
    const std::ptrdiff_t near = std::ranges::lower_bound(before.ends, time) - before.ends.begin();
    for (std::ptrdiff_t place = near - reach; place <= near + reach; ++place)
      places.insert(std::clamp<std::ptrdiff_t>(place, 0, std::ssize(before.jobs)));
  }
  Timed best{{}, {}, kCostLimit, 0};
  for (const std::ptrdiff_t place : places) {
    Sequence jobs = before.jobs;
    jobs.insert(jobs.begin() + place, job);
    if (Timed one = timed(machine, std::move(jobs));
        std::tie(one.miss, one.cost) < std::tie(best.miss, best.cost))
      best = std::move(one);
  }
  return best;
}

void Rearrangement::insert(JobIndex job) {
  constexpr std::ptrdiff_t kReachOfNewJob = 12;
  const GeneralJob& data = problem_.jobs()[job];
  const bool hurries = is_out_of_time_();
  Timed best;
  std::pair least{kCostLimit, kCostLimit};
  for (std::uint32_t k = 0; k < problem_.machines() && (!hurries || best.jobs.empty()); ++k) {
    const std::uint32_t m = (k + (hurries ? job : 0)) % problem_.machines();
    if (!problem_.allows(m, job)) continue;
    Timed one = with(m, machines_[m], job, std::min(data.due, data.latest_end),
                     hurries ? 0 : kReachOfNewJob);
    if (const std::pair more{one.miss - machines_[m].miss, one.cost - machines_[m].cost};
        more < least) {
      least = more;
      best = std::move(one);
      machine_of_[job] = m;
    }
  }
  machines_[machine_of_[job]] = std::move(best);
}

bool Rearrangement::take(std::uint32_t one, Timed of_one, std::uint32_t other, Timed of_other,
                         bool takes_ties) {
  const std::pair before{machines_[one].miss + machines_[other].miss,
                         machines_[one].cost + machines_[other].cost};
  const std::pair after{of_one.miss + of_other.miss, of_one.cost + of_other.cost};
  if (takes_ties ? after > before : after >= before) return false;
  machines_[one] = std::move(of_one);
  machines_[other] = std::move(of_other);
  for (const std::uint32_t m : {one, other}) {
    for (const JobIndex job : machines_[m].jobs) machine_of_[job] = m;
  }
  return true;
}

bool Rearrangement::try_move(JobIndex job, std::uint32_t to, bool takes_ties,
                             const std::function<bool(JobIndex)>& may_leave) {
  constexpr std::ptrdiff_t kReach = 2;
  const std::uint32_t from = machine_of_[job];
  if (to == from || !problem_.allows(to, job)) return false;
  const std::ptrdiff_t place =
      std::ranges::find(machines_[from].jobs, job) - machines_[from].jobs.begin();
  const Time end = machines_[from].ends[place];
  Sequence rest = machines_[from].jobs;
  rest.erase(rest.begin() + place);
  if (take(from, timed(from, std::move(rest)), to, with(to, machines_[to], job, end, kReach),
           takes_ties))
    return true;

  const std::ptrdiff_t near =
      std::ranges::lower_bound(machines_[to].ends, end) - machines_[to].ends.begin();
  for (std::ptrdiff_t k = std::max<std::ptrdiff_t>(near - kReach, 0);
       k < std::min(near + kReach, std::ssize(machines_[to].jobs)); ++k) {
    const JobIndex other = machines_[to].jobs[k];
    if (!problem_.allows(from, other) || !may_leave(other)) continue;
    Sequence here = machines_[from].jobs;
    Sequence there = machines_[to].jobs;
    std::swap(here[place], there[k]);
    if (take(from, timed(from, std::move(here)), to, timed(to, std::move(there)), takes_ties))
      return true;
  }
  return false;
}

void Rearrangement::move_for_gains() {
  for (bool has_gained = true; has_gained;) {
    has_gained = false;
    for (JobIndex job = 0; job < problem_.size() && !is_out_of_time_(); ++job) {
      for (std::uint32_t m = 0; m < problem_.machines(); ++m)
        has_gained |= try_move(job, m, false, [](JobIndex) { return true; });
    }
  }
}

/// Machines that are alike exchange their whole sequences, while that brings more jobs home.
void Rearrangement::match_like_machines() {
  const auto at_home = [&](std::uint32_t sequence, std::uint32_t machine) {
    return std::ranges::count_if(machines_[sequence].jobs,
                                 [&](JobIndex job) { return homes_[job] == machine; });
  };
  const auto may_run = [&](std::uint32_t sequence, std::uint32_t machine) {
    return std::ranges::all_of(machines_[sequence].jobs,
                               [&](JobIndex job) { return problem_.allows(machine, job); });
  };
  for (bool has_changed = true; has_changed;) {
    has_changed = false;
    for (std::uint32_t a = 0; a < problem_.machines() && !is_out_of_time_(); ++a) {
      for (std::uint32_t b = 0; b < a; ++b) {
        if (at_home(a, b) + at_home(b, a) > at_home(a, a) + at_home(b, b) && may_run(a, b) &&
            may_run(b, a))
          has_changed |= take(a, timed(a, machines_[b].jobs), b, timed(b, machines_[a].jobs), true);
      }
    }
  }
}

void Rearrangement::undo_needless_moves() {
  match_like_machines();
  for (bool has_changed = true; has_changed;) {
    has_changed = false;
    for (JobIndex job = 0; job < problem_.size() && !is_out_of_time_(); ++job) {
      if (const std::optional<std::uint32_t> home = homes_[job])
        has_changed |=
            try_move(job, *home, true, [&](JobIndex other) { return homes_[other] != home; });
    }
  }
}

}  // namespace mega
