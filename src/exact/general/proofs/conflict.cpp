#include "exact/general/proofs/conflict.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "exact/general/relaxations/identical_machines.hpp"
#include "model/checker.hpp"
#include "model/int128.hpp"
#include "model/sequences.hpp"
#include "timing/definition.hpp"

namespace mega::exact::general {
namespace {

/// Conflicts are sought around this many of the jobs that miss.
constexpr std::size_t kMostSuspects = 8;
/// Steps that each of the two searches may take: about a second in all.
constexpr std::int64_t kMostConflictWork = 500'000'000;

/// The least time from the end of one of a few jobs to the start of the next of them on a machine.
/// Other jobs may run between the two, and without the triangle inequality that can be quicker than
/// their own set-up. The last row is from the machine's start.
std::vector<Time> least_gaps(const GeneralProblem& problem, std::uint32_t m, const Sequence& few) {
  const std::size_t k = few.size();
  const auto before = [&](std::size_t i) { return i < k ? std::optional(few[i]) : std::nullopt; };
  std::vector<Time> leaving(k + 1, kCostLimit / 2);
  std::vector<Time> entering(k, kCostLimit / 2);
  for (JobIndex other = 0; other < problem.size() && problem.machine(m).setups; ++other) {
    if (!problem.allows(m, other) || std::ranges::count(few, other) > 0) continue;
    for (std::size_t i = 0; i <= k; ++i) {
      leaving[i] = std::min(leaving[i],
                            problem.setup(m, before(i), other).time + problem.duration(m, other));
      if (i < k) entering[i] = std::min(entering[i], problem.setup(m, other, few[i]).time);
    }
  }
  std::vector<Time> gaps;
  for (std::size_t i = 0; i <= k; ++i) {
    for (std::size_t j = 0; j < k; ++j)
      gaps.push_back(std::min(problem.setup(m, before(i), few[j]).time, leaving[i] + entering[j]));
  }
  return gaps;
}

/// For each subset of a few jobs, whether this machine can run it within the latest ends. A dynamic
/// program keeps the earliest end for each subset and last job.
std::vector<bool> subsets_that_fit(const GeneralProblem& problem, std::uint32_t m,
                                   const Sequence& few) {
  const std::size_t k = few.size();
  const std::vector<Time> gaps = least_gaps(problem, m, few);
  std::vector<Time> ends(k << k, kNoLatestEnd);
  std::vector<bool> fits(std::size_t{1} << k);
  const auto extend = [&](unsigned set, std::size_t last, Time free) {
    fits[set] = true;
    for (std::size_t j = 0; j < k; ++j) {
      const GeneralJob& job = problem.jobs()[few[j]];
      if ((set >> j & 1) != 0 || !problem.allows(m, few[j])) continue;
      const Time end =
          std::max(free + gaps[last * k + j], job.release) + problem.duration(m, few[j]);
      Time& known = ends[(set | 1U << j) * k + j];
      if (end <= job.latest_end) known = std::min(known, end);
    }
  };
  extend(0, k, problem.machine(m).available_from);
  for (std::size_t state = 0; state < ends.size(); ++state) {
    if (ends[state] != kNoLatestEnd) extend(state / k, state % k, ends[state]);
  }
  return fits;
}

class ConflictFinder {
 public:
  ConflictFinder(const GeneralProblem& problem, std::span<const Assignment> nearest)
      : problem_(problem), relaxed_(IdenticalRelaxation(problem).jobs) {
    for (const ScheduledJob& one : scheduled_jobs(problem, nearest)) {
      if (one.miss > 0 && suspects_.size() < kMostSuspects) suspects_.push_back(one.job);
    }
    for (JobIndex job = 0; job < problem.size(); ++job) {
      if (latest_end(job) != kNoLatestEnd) limited_.push_back(job);
    }
    std::ranges::stable_sort(limited_, {}, [&](JobIndex job) { return latest_end(job); });
  }

  Sequence find() {
    for (const JobIndex job : limited_) {
      if (relaxed_[job].release + relaxed_[job].p > latest_end(job)) return {job};
    }
    if (problem_.size() <= kMostJobsInConflict) {
      Sequence all(problem_.size());
      std::iota(all.begin(), all.end(), JobIndex{0});
      return conflicts(all) ? reduced(all) : Sequence{};
    }
    for (const JobIndex suspect : suspects_) {
      if (const Sequence near = neighbours_of(suspect); conflicts(near)) return reduced(near);
    }
    work_ = 0;
    for (const JobIndex suspect : suspects_) {
      if (Sequence jobs = overload(suspect); !jobs.empty()) return jobs;
    }
    return overload(std::nullopt);
  }

 private:
  [[nodiscard]] Time latest_end(JobIndex job) const { return relaxed_[job].latest_end; }

  [[nodiscard]] bool is_confined_like(JobIndex job, JobIndex model) const {
    for (std::uint32_t m = 0; m < problem_.machines(); ++m) {
      if (problem_.allows(m, job) && !problem_.allows(m, model)) return false;
    }
    return true;
  }

  /// Those that have no other machines than the suspect come first, and then those whose latest
  /// ends are nearest to its own.
  [[nodiscard]] Sequence neighbours_of(JobIndex suspect) const {
    std::vector<std::tuple<bool, Time, JobIndex>> ranked;
    for (const JobIndex job : limited_)
      ranked.emplace_back(!is_confined_like(job, suspect),
                          std::abs(latest_end(job) - latest_end(suspect)), job);
    std::ranges::sort(ranked);
    Sequence near;
    for (std::size_t i = 0; i < std::min(ranked.size(), kMostJobsInConflict); ++i)
      near.push_back(std::get<2>(ranked[i]));
    return near;
  }

  /// Whether it is proven that no split of these jobs among the machines meets their latest ends.
  bool conflicts(const Sequence& few) {
    const unsigned all = (1U << few.size()) - 1;
    std::vector<bool> done(all + 1);
    done[0] = true;
    for (std::uint32_t m = 0; m < problem_.machines() && !done[all]; ++m) {
      if (work_ > kMostConflictWork && problem_.size() > kMostJobsInConflict) return false;
      const std::vector<bool> fits = subsets_that_fit(problem_, m, few);
      work_ += static_cast<std::int64_t>(few.size() * (4 * problem_.size() + few.size() * all));
      for (unsigned set = all; set > 0; --set) {
        for (unsigned part = set; part > 0 && !done[set]; part = (part - 1) & set)
          done[set] = fits[part] && done[set ^ part];
      }
    }
    return !done[all];
  }

  /// Leaves out each job without which the rest still conflict, and those that have no latest end.
  Sequence reduced(Sequence jobs) {
    for (std::size_t i = jobs.size(); i-- > 0;) {
      Sequence rest = jobs;
      rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(i));
      if (conflicts(rest)) jobs = rest;
    }
    std::erase_if(jobs, [&](JobIndex job) { return latest_end(job) == kNoLatestEnd; });
    std::ranges::sort(jobs);
    return jobs;
  }

  /// Jobs that have more work between two times than their machines have room. It takes the
  /// machines of `model`, or all.
  Sequence overload(std::optional<JobIndex> model) {
    std::vector<Time> available;
    for (std::uint32_t m = 0; m < problem_.machines(); ++m) {
      if (!model || problem_.allows(m, *model))
        available.push_back(problem_.machine(m).available_from);
    }
    if (model && available.size() == problem_.machines()) return {};
    Sequence jobs = limited_;
    std::erase_if(jobs, [&](JobIndex job) { return model && !is_confined_like(job, *model); });
    std::vector<Time> starts;
    for (const JobIndex job : jobs) starts.push_back(relaxed_[job].release);
    std::ranges::sort(starts);
    starts.erase(std::unique(starts.begin(), starts.end()), starts.end());

    for (const Time from : starts) {
      Sequence inside;
      Time load = 0;
      for (const JobIndex job : jobs) {
        if (relaxed_[job].release < from) continue;
        inside.push_back(job);
        load += relaxed_[job].p;
        Int128 room = 0;
        for (const Time free : available)
          room += std::max<Time>(latest_end(job) - std::max(from, free), 0);
        if (load <= room) continue;
        std::ranges::sort(inside);
        return inside;
      }
      work_ += std::ssize(jobs) * (std::ssize(available) + 2);
      if (work_ > kMostConflictWork) break;
    }
    return {};
  }

  const GeneralProblem& problem_;
  std::vector<GeneralJob> relaxed_;
  Sequence suspects_;
  Sequence limited_;  ///< The jobs that have a latest end, by it.
  std::int64_t work_ = 0;
};

}  // namespace

std::vector<JobIndex> find_conflict(const GeneralProblem& problem,
                                    std::span<const Assignment> nearest) {
  return ConflictFinder(problem, nearest).find();
}

GeneralSolution timed_with_conflict(const GeneralProblem& problem, const Solution& solution) {
  GeneralSolution answer = timing::timed(problem, solution);
  if (!answer.feasible()) answer.conflict = find_conflict(problem, answer.assignments);
  return answer;
}

}  // namespace mega::exact::general
