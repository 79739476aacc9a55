#include "search/iterated/iterated_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace mega::search {

IteratedSearch::IteratedSearch(const ReducedProblem& problem, const Sequences& start,
                               std::uint64_t seed, Sequence focus)
    : timetable_(problem, start), random_(seed), focus_(std::move(focus)), queued_(problem.size()) {
  if (focus_.empty()) {
    for (const Sequence& sequence : start)
      focus_.insert(focus_.end(), sequence.begin(), sequence.end());
  }
  // From a random job on, so that short searches do not all look at the same ones.
  if (!focus_.empty())
    std::rotate(focus_.begin(), focus_.begin() + below(focus_.size()), focus_.end());
  look_at(focus_);
}

bool IteratedSearch::descend(std::int64_t budget) {
  for (const std::int64_t until = work() + budget; !queue_.empty() && work() < until;) {
    const JobIndex job = queue_.front();
    queue_.pop_front();
    queued_[job] = false;
    if (neighbourhood_.improve(timetable_, job)) look_at(timetable_.affected());
  }
  return queue_.empty();
}

void IteratedSearch::run(std::int64_t budget) {
  if (focus_.empty()) return;
  for (const std::int64_t until = work() + budget; work() < until && descend(until - work());) {
    accept_or_reject();
    if (best_cost_ == 0) return;
    if (!move_a_marginal_job()) disturb();
  }
}

Sequences IteratedSearch::best() const {
  return timetable_.cost() < best_cost_ ? timetable_.sequences() : best_;
}

void IteratedSearch::look_at(std::span<const JobIndex> jobs) {
  for (const JobIndex job : jobs) {
    if (!queued_[job]) queue_.push_back(job);
    queued_[job] = true;
  }
}

void IteratedSearch::accept_or_reject() {
  constexpr double kTemperature = 0.2;
  const auto loss = static_cast<double>(timetable_.cost() - accepted_cost_);
  if (loss > 0) {
    usual_loss_ = usual_loss_ == 0 ? loss : usual_loss_ * (loss > usual_loss_ ? 1.05 : 1 / 1.05);
    const double chance = (below(1 << 30) + 1.0) / (1 << 30);
    if (loss > -kTemperature * usual_loss_ * std::log(chance)) return timetable_.roll_back();
  }
  timetable_.commit();
  accepted_cost_ = timetable_.cost();
  if (accepted_cost_ < best_cost_) {
    best_cost_ = accepted_cost_;
    best_ = timetable_.sequences();
    work_ += std::ssize(focus_) / 4;
  }
}

bool IteratedSearch::move_a_marginal_job() {
  const ReducedProblem& problem = timetable_.problem();
  if (!problem.never_idles() || problem.size() <= kShortMachine * std::size_t{problem.machines} ||
      below(5) < 2)
    return false;
  work_ += 3 * std::ssize(problem.jobs);
  const std::optional<MarginalJobs::Proposal> proposal = marginal_.propose(timetable_, random_);
  if (!proposal) return false;
  const Place from = proposal->move.from;
  const JobIndex job = timetable_.machines()[from.machine].jobs[from.position];
  if (!timetable_.try_move(proposal->move, kCostLimit)) return false;
  Sequence around(timetable_.affected().begin(), timetable_.affected().end());
  std::erase(around, job);
  look_at(proposal->affected);
  look_at(around);
  look_at({&job, 1});
  return true;
}

void IteratedSearch::disturb() {
  constexpr std::size_t kMostMoves = 3;
  work_ += 200;
  JobIndex job = focus_[below(focus_.size())];
  std::vector<JobIndex> moved;
  std::vector<JobIndex> around;
  for (std::uint32_t moves = 1 + below(kMostMoves); moves > 0; --moves) {
    const Move move = random_move(timetable_.place_of(job));
    if (!timetable_.try_move(move, kCostLimit)) continue;
    moved.push_back(job);
    const std::span<const JobIndex> affected = timetable_.affected();
    around.insert(around.end(), affected.begin(), affected.end());
    job = affected[below(affected.size())];
  }
  // The moved jobs come last, since their best move is often straight back.
  std::erase_if(around, [&](JobIndex one) { return std::ranges::count(moved, one) > 0; });
  look_at(around);
  look_at(moved);
}

/// To a place near the job's time or its due date, at a distance that is now and then large.
Move IteratedSearch::random_move(Place from) {
  const std::vector<TimedMachine>& machines = timetable_.machines();
  const TimedMachine& own = machines[from.machine];
  const std::uint32_t m = below(machines.size());
  const TimedMachine& target = machines[m];
  const Time due = timetable_.problem().jobs[own.jobs[from.position]].due;
  const std::uint32_t middle = target.position_at(below(4) == 0 ? due : own.ends[from.position]);
  const std::uint32_t reach = 2U << below(5);
  const std::uint32_t first = middle - std::min(middle, reach);
  const std::uint32_t position = first + below(std::min(middle + reach, target.size()) + 1 - first);
  if (m != from.machine && below(4) == 0) return {Move::kTails, from, {m, middle}};
  return {
      position < target.size() && below(2) == 0 ? Move::kSwap : Move::kInsert, from, {m, position}};
}

}  // namespace mega::search
