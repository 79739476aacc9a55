#include "search/iterated/marginal_jobs.hpp"

#include <algorithm>

namespace mega::search {
namespace {

bool is_tardy(const Timetable& timetable, JobIndex job) {
  return timetable.end_of(job) > timetable.problem().jobs[job].due;
}

/// Well after the job's date, where its cost plus the price of its time is least.
std::optional<std::uint32_t> cheapest_late_position(const ReducedProblem& problem,
                                                    const TimedMachine& machine, const Job& job) {
  std::optional<std::uint32_t> best;
  Cost least = kCostLimit;
  const Time well_after = job.due + problem.work / std::ssize(problem.jobs) * 5;
  for (std::uint32_t k = machine.position_at(well_after); k < machine.size(); ++k) {
    const Cost cost = job.cost(machine.ends[k]) + job.p * machine.prices[k + 1];
    if (cost >= least) continue;
    least = cost;
    best = k + 1;
  }
  return best;
}

}  // namespace

void MarginalJobs::choose(const Timetable& timetable) {
  constexpr std::ptrdiff_t kGroup = 40;
  constexpr std::ptrdiff_t kEachSide = 4;
  const std::vector<Job>& jobs = timetable.problem().jobs;
  Sequence all;
  for (const TimedMachine& machine : timetable.machines())
    all.insert(all.end(), machine.jobs.begin(), machine.jobs.end());
  std::ranges::stable_sort(all, {}, [&](JobIndex job) { return jobs[job].due; });

  jobs_.clear();
  for (auto first = all.begin(); first != all.end();) {
    const auto end = first + std::min(kGroup, all.end() - first);
    std::ranges::stable_sort(first, end, {}, [&](JobIndex job) {
      return std::pair(!is_tardy(timetable, job), wspt_ratio(jobs[job]));
    });
    const auto on_time =
        std::partition_point(first, end, [&](JobIndex job) { return is_tardy(timetable, job); });
    jobs_.insert(jobs_.end(), on_time - std::min(kEachSide, on_time - first),
                 on_time + std::min(kEachSide, end - on_time));
    first = end;
  }
}

/// The position of a tardy job of about the same β/p, which stands after this job's date.
std::optional<std::uint32_t> MarginalJobs::beside_a_like_job(const Timetable& timetable,
                                                             JobIndex job,
                                                             std::mt19937_64& random) const {
  constexpr int kSample = 6;
  const std::vector<Job>& jobs = timetable.problem().jobs;
  std::optional<std::uint32_t> position;
  double most_alike = 0;
  for (int tries = 0; tries < kSample; ++tries) {
    const JobIndex other = jobs_[random() % jobs_.size()];
    if (other == job || !is_tardy(timetable, other) || timetable.end_of(other) <= jobs[job].due ||
        timetable.place_of(other).machine != timetable.place_of(job).machine)
      continue;
    const auto [lower, higher] = std::minmax({wspt_ratio(jobs[job]), wspt_ratio(jobs[other])});
    if (lower <= most_alike * higher) continue;
    most_alike = lower / higher;
    position = timetable.place_of(other).position;
  }
  return position;
}

std::optional<MarginalJobs::Proposal> MarginalJobs::propose(const Timetable& timetable,
                                                            std::mt19937_64& random) {
  constexpr std::size_t kMostApart = 60;  // In `jobs_`, for one job to take another's place.
  if (proposals_++ % 64 == 0) choose(timetable);
  const std::size_t chosen = random() % jobs_.size();
  const JobIndex job = jobs_[chosen];
  const Job& data = timetable.problem().jobs[job];
  const Place from = timetable.place_of(job);
  const TimedMachine& machine = timetable.machines()[from.machine];
  const bool tardy = is_tardy(timetable, job);

  std::optional<std::uint32_t> to;
  if (!tardy) to = cheapest_late_position(timetable.problem(), machine, data);
  if (tardy && random() % 5 < 2) to = beside_a_like_job(timetable, job, random);
  if (tardy && !to) to = machine.position_at(data.due - data.p + 1);
  if (!to || *to == from.position || *to == from.position + 1) return std::nullopt;

  Proposal proposal{{Move::kInsert, from, {from.machine, *to}}, {}};
  Sequence& affected = proposal.affected;
  for (std::size_t i = chosen - std::min(chosen, kMostApart);
       i < std::min(chosen + kMostApart, jobs_.size()); ++i) {
    if (is_tardy(timetable, jobs_[i]) == tardy) continue;
    affected.push_back(jobs_[i]);
    std::swap(affected.back(), affected[random() % affected.size()]);
  }
  for (std::uint32_t k = std::min(*to, from.position); k < std::max(*to, from.position); ++k) {
    if (k != from.position && machine.cost_at(k) > 0) affected.push_back(machine.jobs[k]);
  }
  return proposal;
}

}  // namespace mega::search
