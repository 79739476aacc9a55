#include "search/iterated/timetable.hpp"

#include <algorithm>
#include <utility>

#include "timing/passes.hpp"

namespace mega::search {
namespace {

/// A move retimes this many jobs on either side.
constexpr std::uint32_t kReach = 24;

template <class T>
void replace(std::vector<T>& all, std::uint32_t from, std::uint32_t to, const std::vector<T>& by) {
  if (by.size() > to - from) {
    all.insert(all.begin() + to, by.size() - (to - from), T{});
  } else {
    all.erase(all.begin() + from + by.size(), all.begin() + to);
  }
  std::ranges::copy(by, all.begin() + from);
}

}  // namespace

std::uint32_t TimedMachine::position_at(Time time) const {
  return static_cast<std::uint32_t>(std::ranges::lower_bound(ends, time) - ends.begin());
}

Timetable::Timetable(const ReducedProblem& problem, const Sequences& sequences)
    : problem_(&problem),
      machines_(sequences.size()),
      places_(problem.size()),
      committed_(sequences.size()) {
  require_support("the iterated search", kIdenticalMachines, problem.features);
  for (std::uint32_t m = 0; m < machines_.size(); ++m) {
    Edit whole{m, 0, 0, sequences[m], {}};
    cost_ += time(whole);
    machines_[m].jobs = std::move(whole.jobs);
    machines_[m].ends = std::move(whole.ends);
    price(machines_[m]);
    index(m, 0, machines_[m].size());
  }
  commit();
}

Sequences Timetable::sequences() const {
  Sequences all;
  for (const TimedMachine& machine : machines_) all.push_back(machine.jobs);
  return all;
}

bool Timetable::try_move(const Move& move, Cost limit) {
  const std::span<Edit> edits = edits_of(move);
  Cost change = 0;
  for (const Edit& edit : edits) {
    const TimedMachine& machine = machines_[edit.machine];
    change -= machine.cost_before[edit.to] - machine.cost_before[edit.from];
  }
  for (Edit& edit : edits) {
    const Cost cost = time(edit);
    if (cost == kCostLimit) return false;
    change += cost;
    if (change >= limit) return false;
  }

  affected_.clear();
  for (const Place& place : {move.from, move.to}) {
    const TimedMachine& machine = machines_[place.machine];
    for (std::uint32_t k = std::max(place.position, 1U) - 1;
         k < std::min(place.position + 2, machine.size()); ++k)
      affected_.push_back(machine.jobs[k]);
  }
  for (const Edit& edit : edits) {
    for (std::size_t k = 0; k < edit.jobs.size(); ++k) {
      const Job& job = problem_->jobs[edit.jobs[k]];
      const Place was = places_[edit.jobs[k]];
      if (machines_[was.machine].cost_at(was.position) == 0 && job.cost(edit.ends[k]) > 0)
        affected_.push_back(edit.jobs[k]);
    }
  }
  for (const Edit& edit : edits) apply(edit);
  cost_ += change;
  return true;
}

void Timetable::commit() {
  changed_.clear();
  committed_cost_ = cost_;
}

void Timetable::roll_back() {
  for (const std::uint32_t m : changed_) {
    std::swap(machines_[m], committed_[m]);
    index(m, 0, machines_[m].size());
  }
  changed_.clear();
  cost_ = committed_cost_;
}

/// Copies the positions [from, to), and the neighbours that may have to shift if their work grows
/// by `growth`: as far as there is idle time to absorb it.
void Timetable::start_edit(Edit& edit, std::uint32_t m, std::uint32_t from, std::uint32_t to,
                           Time growth) const {
  const TimedMachine& machine = machines_[m];
  if (problem_->never_idles()) {
    if (growth != 0) to = machine.size();
  } else {
    const auto idle_before = [&](std::uint32_t k) {
      return machine.ends[k] - problem_->jobs[machine.jobs[k]].p - machine.free_at(k);
    };
    from -= std::min(from, kReach);
    to = std::min(to + kReach, machine.size());
    for (Time left = std::abs(growth); left > 0 && from > 0; --from) left -= idle_before(from);
    for (Time left = std::abs(growth); left > 0 && to < machine.size(); ++to)
      left -= idle_before(to);
  }
  edit.machine = m;
  edit.from = from;
  edit.to = to;
  edit.jobs.assign(machine.jobs.begin() + from, machine.jobs.begin() + to);
}

std::span<Timetable::Edit> Timetable::edits_of(const Move& move) {
  auto& [one, other] = edits_;
  const auto [a, i] = move.from;
  const auto [b, k] = move.to;
  const auto at = [](Edit& edit, std::uint32_t position) {
    return edit.jobs.begin() + (position - edit.from);
  };
  if (a == b) {
    start_edit(one, a, std::min(i, k), std::max(i + 1, move.kind == Move::kSwap ? k + 1 : k), 0);
    if (move.kind == Move::kSwap) {
      std::iter_swap(at(one, i), at(one, k));
    } else if (i < k) {
      std::rotate(at(one, i), at(one, i + 1), at(one, k));
    } else {
      std::rotate(at(one, k), at(one, i), at(one, i + 1));
    }
    return {&one, 1};
  }

  const auto length_at = [&](Place place) {
    return problem_->jobs[machines_[place.machine].jobs[place.position]].p;
  };
  if (move.kind == Move::kInsert) {
    start_edit(one, a, i, i + 1, -length_at(move.from));
    start_edit(other, b, k, k, length_at(move.from));
    other.jobs.insert(at(other, k), *at(one, i));
    one.jobs.erase(at(one, i));
  } else if (move.kind == Move::kSwap) {
    const Time growth = length_at(move.to) - length_at(move.from);
    start_edit(one, a, i, i + 1, growth);
    start_edit(other, b, k, k + 1, -growth);
    std::iter_swap(at(one, i), at(other, k));
  } else {
    start_edit(one, a, i, machines_[a].size(), 0);
    start_edit(other, b, k, machines_[b].size(), 0);
    replace(one.jobs, i - one.from, one.to - one.from, {at(other, k), other.jobs.end()});
    replace(other.jobs, k - other.from, other.to - other.from,
            {machines_[a].jobs.begin() + i, machines_[a].jobs.end()});
  }
  return edits_;
}

Cost Timetable::time(Edit& edit) {
  const TimedMachine& machine = machines_[edit.machine];
  Time time = machine.free_at(edit.from);
  edit.ends.resize(edit.jobs.size());
  if (problem_->never_idles()) {  // The best timing is then a running sum.
    work_ += 30 + 2 * std::ssize(edit.jobs);
    Cost cost = 0;
    for (std::size_t k = 0; k < edit.jobs.size(); ++k) {
      const Job& job = problem_->jobs[edit.jobs[k]];
      cost += job.cost(edit.ends[k] = time += job.p);
    }
    return cost;
  }
  work_ += 50 + 8 * std::ssize(edit.jobs);
  const Time until = edit.to < machine.size()
                         ? machine.ends[edit.to] - problem_->jobs[machine.jobs[edit.to]].p
                         : kCostLimit;
  points_.resize(std::max(points_.size(), timing::most_breakpoints(edit.jobs.size())));
  const auto steps = problem_->steps();
  const JobIndex* const jobs = edit.jobs.data();
  const auto size = static_cast<unsigned>(edit.jobs.size());
  Time* const ends = edit.ends.data();
  const timing::Forward<Time> last =
      timing::forward_pass(steps, edit.machine, jobs, 0, size, time, ends, points_.data());
  const Time idle = until - last.work;
  if (idle < last.floor) return kCostLimit;
  return timing::backward_pass(steps, edit.machine, jobs, 0, size, last.work, idle, ends);
}

void Timetable::apply(const Edit& edit) {
  TimedMachine& machine = machines_[edit.machine];
  if (std::ranges::find(changed_, edit.machine) == changed_.end()) {
    changed_.push_back(edit.machine);
    committed_[edit.machine] = machine;
  }
  const bool same_count = edit.jobs.size() == edit.to - edit.from;
  replace(machine.jobs, edit.from, edit.to, edit.jobs);
  replace(machine.ends, edit.from, edit.to, edit.ends);
  index(edit.machine, edit.from, same_count ? edit.to : machine.size());
  price(machine);
}

/// The price falls across a job by one of its cost's slopes, and is 0 where the machine idles. Of
/// the prices that satisfy this, these are the least.
void Timetable::price(TimedMachine& machine) {
  const std::uint32_t size = machine.size();
  const Job* const jobs = problem_->jobs.data();
  work_ += 50 + 6 * std::int64_t{size};
  machine.prices.resize(size + 1);
  machine.cost_before.resize(size + 1);
  machine.near_due_before.resize(size + 1);
  machine.near_due.clear();

  Rate price = machine.prices[size] = 0;
  const bool idles = !problem_->never_idles();
  for (std::uint32_t k = size; k-- > 0;) {
    const Job& job = jobs[machine.jobs[k]];
    const Time end = machine.ends[k];
    price += end > job.due ? job.beta : 0;
    if (idles) {
      if (end <= job.due_from) price = std::max<Rate>(price - job.alpha, 0);
      if (end - job.p == job.release || end - job.p > machine.free_at(k)) price = 0;
    }
    machine.prices[k] = price;
  }
  Cost cost = 0;
  for (std::uint32_t k = 0; k < size; ++k) {
    const Job& job = jobs[machine.jobs[k]];
    const Time end = machine.ends[k];
    machine.cost_before[k + 1] = cost += job.cost(end);
    if (!idles) {
      if (std::abs(end - job.due) < problem_->longest)
        machine.near_due.push_back({end - job.due, job.beta});
      machine.near_due_before[k + 1] = static_cast<std::uint32_t>(machine.near_due.size());
    } else if (k + 1 < size && machine.ends[k + 1] - jobs[machine.jobs[k + 1]].p == end) {
      machine.prices[k + 1] = std::max(machine.prices[k + 1], machine.prices[k] - job.slope(end));
    }
  }
}

void Timetable::index(std::uint32_t machine, std::uint32_t from, std::uint32_t to) {
  for (std::uint32_t k = from; k < to; ++k) places_[machines_[machine].jobs[k]] = {machine, k};
}

}  // namespace mega::search
