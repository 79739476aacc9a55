#include "exact/general/solver.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <new>
#include <optional>
#include <system_error>
#include <thread>
#include <vector>

#include "exact/general/incumbent_search.hpp"
#include "exact/general/plant_strategy.hpp"
#include "exact/general/proofs/conflict.hpp"
#include "exact/general/relaxations/identical_machines.hpp"
#include "exact/general/spare_search.hpp"
#include "exact/general/strategy.hpp"
#include "search/memetic/dispatching.hpp"

namespace mega::exact::general {
namespace {

/// A graph is copied as it is pruned, and grows by doubling. The cap keeps the course of a proof
/// the same on all machines that have a few gigabytes free.
std::size_t bytes_for_one_graph(const Resources& resources) {
  return static_cast<std::size_t>(std::min(resources.bytes / 8, 500e6));
}

std::vector<JobIndex> jobs_with_latest_ends(const GeneralProblem& problem) {
  std::vector<JobIndex> jobs;
  for (JobIndex job = 0; job < problem.size(); ++job) {
    if (problem.jobs()[job].latest_end != kNoLatestEnd) jobs.push_back(job);
  }
  return jobs;
}

/// One run. The bounds and proofs come first, and the memetic search has the time that they leave.
class Run {
 public:
  Run(const GeneralProblem& problem, const Resources& resources, const Stopper& stopper,
      const std::function<void(const Progress&)>& on_progress)
      : problem_(problem),
        resources_(resources),
        stopper_(stopper),
        incumbent_(stopper, on_progress),
        reduced_(is_plant(problem) ? std::nullopt : std::make_optional<ReducedProblem>(problem)),
        breeder_(
            !reduced_ || suits_memetic_search(*reduced_)
                ? std::make_optional<search::Breeder>(problem, search::make_local_search(problem))
                : std::nullopt),
        spares_(make_spares()),
        workers_(resources.threads, [this](unsigned thread) { work_in_spare_time(thread); }) {}

  GeneralSolution solve() {
    try {
      if (resources_.start) start_ = {problem_, *resources_.start};
      incumbent_.offer(start_.sequences, start_.score);
      const std::jthread other_search = start_other_search();
      solution_.stop_reason = bound_and_search();
    } catch (const std::bad_alloc&) {
      if (incumbent_.cost() == kCostLimit) throw;
      solution_.stop_reason = StopReason::kMemory;
    }
    workers_.join();
    incumbent_.report_progress();
    return answer();
  }

 private:
  std::jthread start_other_search() try {
    if (!resources_.other_search) return {};
    return std::jthread(
        [this](const std::stop_token& stop) { resources_.other_search(incumbent_, stop); });
  } catch (const std::system_error&) {
    return {};  // The run can do without a thread that the system refuses.
  }

  StopReason bound_and_search() {
    const StopReason reason = reduced_ ? on_identical_machines(*reduced_) : open_a_plant();
    spares_search_ = false;  // So that they are ready for the search's tasks.
    if (!breeder_ || (reason != StopReason::kNoProgress && reason != StopReason::kMemory))
      return reason;
    const StopReason end = new_search(0).finish(all_threads());
    return end == StopReason::kNoProgress ? reason : end;
  }

  IncumbentSearch::Threads all_threads() { return {resources_.threads, workers_.in_parallel()}; }

  IncumbentSearch new_search(unsigned number) {
    return {*breeder_, incumbent_, stopper_, search::Dice(resources_.seed, number).word()};
  }

  /// A generation would keep a thread too long from the short tasks of a small proof.
  std::vector<std::function<void()>> make_spares() {
    std::vector<std::function<void()>> spares;
    for (unsigned thread = 1; thread < resources_.threads; ++thread) {
      if (!reduced_ || is_better_as_plant(*reduced_)) {
        spares.emplace_back([search = new_search(thread)]() mutable { search.step(); });
      } else {
        spares.emplace_back(
            [search = SpareSearch(*reduced_, incumbent_, resources_.seed + thread)]() mutable {
              search.step();
            });
      }
    }
    return spares;
  }

  void work_in_spare_time(unsigned thread) {
    if (spares_search_) return spares_[thread]();
    std::this_thread::sleep_for(std::chrono::microseconds(50));
  }

  bool must_stop() {
    incumbent_.report_progress();
    return incumbent_.stop_reason().has_value();
  }

  StopReason on_identical_machines(const ReducedProblem& reduced) {
    const Limits limits{[&] { return must_stop(); }, bytes_for_one_graph(resources_)};
    const auto on_schedule = [&](const search::Timetable& best) {
      take_from_proof(best.sequences(), best.cost() * reduced.cost_unit);
      spares_search_ = true;
    };
    const auto on_bound = [&](Cost bound) { raise_bound(bound * reduced.cost_unit); };
    IdenticalContext context(reduced, resources_.seed, workers_, limits, {on_schedule, on_bound});
    if (!is_better_as_plant(reduced))
      return end_of(context,
                    [&] { return run_strategy(context, stopper_.time_limit().has_value()); });
    return end_of(context, [&] { return on_a_plant(open_for_plant(context)); });
  }

  StopReason open_a_plant() {
    constexpr double kShareOfTime = 0.02;
    const search::Individual first =
        search::construct(problem_, search::Scales(problem_), resources_.seed, 0);
    take_from_proof(first.sequences, first.score);
    const IdenticalBound identical = identical_bound(problem_, [&](std::int64_t) {
      return must_stop() ||
             stopper_.seconds() > kShareOfTime * stopper_.time_limit().value_or(HUGE_VAL);
    });
    raise_bound(bound_with_misses_ = identical.bound);
    return on_a_plant(identical.multipliers);
  }

  /// Goes on from the proof's schedule and these multipliers.
  StopReason on_a_plant(const std::vector<double>& multipliers) {
    const std::optional<Plant> plant = must_stop() ? std::nullopt : reduce_plant(problem_);
    if (!plant) return StopReason::kNoProgress;

    // The bound has one task for each kind of machine.
    spares_search_ = plant->kinds.size() == 1;
    const auto run_until = [&](double deadline) {
      if (spares_search_ && resources_.threads > 1) return;
      for (IncumbentSearch search = new_search(1);
           stopper_.seconds() < deadline && !incumbent_.stop_reason();)
        search.step(all_threads(), deadline);
    };
    TimeShare share(stopper_, incumbent_, is_proof_likely(*plant),
                    {run_until, [&] { spares_search_ = true; }});
    const Limits limits{[&] { return must_stop() || share.must_end_proof(); },
                        bytes_for_one_graph(resources_)};
    PlantContext context(
        *plant, *breeder_,
        start_.score < of_proof_.cost ? start_ : search::Individual(problem_, of_proof_.sequences),
        resources_.seed, workers_, limits,
        {[&](const search::Individual& best) { take_from_proof(best.sequences, best.score); },
         [&](Cost bound) { raise_bound(bound * plant->cost_unit); }});
    const StopReason reason = end_of(context, [&] {
      run_strategy(context, multipliers, share);
      return StopReason::kNoProgress;
    });
    has_no_schedule_ = reason == StopReason::kProven && !context.has_schedule();
    return has_no_schedule_ ? StopReason::kNoProgress : reason;
  }

  template <class Strategy>
  StopReason end_of(const Context& context, const Strategy& strategy) {
    StopReason reason = StopReason::kProven;
    try {
      reason = strategy();
    } catch (const Proven&) {
      reason = StopReason::kProven;
    } catch (const Stopped&) {
      reason = incumbent_.stop_reason().value_or(StopReason::kNoProgress);
    } catch (const std::bad_alloc&) {
      reason = StopReason::kMemory;
    }
    solution_.nodes += context.nodes;
    return reason;
  }

  void take_from_proof(const Sequences& sequences, Cost score) {
    ++solution_.evaluations;
    of_proof_ = {sequences, score};
    incumbent_.offer(sequences, score);
  }

  void raise_bound(Cost bound) {
    solution_.lower_bound = std::max(solution_.lower_bound, bound);
    incumbent_.raise_bound(bound);
  }

  GeneralSolution answer() {
    // Of equals the proof's, which is the same on every run.
    const Incumbent::Best best = incumbent_.best();
    solution_.schedule.sequence =
        row_of(problem_, (best.cost < of_proof_.cost ? best : of_proof_).sequences);
    solution_.schedule.cost = best.cost;
    solution_.platform = {Backend::kCpu, "scalar", resources_.threads, {}};
    solution_.best_seconds = best.seconds;
    if (best.cost >= problem_.scoring().least_with_miss) solution_.lower_bound = bound_with_misses_;
    GeneralSolution answer = timed_with_conflict(problem_, solution_);
    if (has_no_schedule_ && answer.conflict.empty())
      answer.conflict = jobs_with_latest_ends(problem_);
    answer.schedule.start = answer.assignments.front().start;
    answer.seconds = stopper_.seconds();
    return answer;
  }

  const GeneralProblem& problem_;
  const Resources& resources_;
  const Stopper& stopper_;
  Incumbent incumbent_;
  search::Individual start_;
  Incumbent::Best of_proof_;
  Solution solution_;
  Cost bound_with_misses_ = 0;              ///< It also holds for schedules that miss latest ends.
  bool has_no_schedule_ = false;            ///< It is proven that none meets the latest ends.
  std::optional<ReducedProblem> reduced_;   ///< None for a plant.
  std::optional<search::Breeder> breeder_;  ///< None where the iterated search is the better.
  std::vector<std::function<void()>> spares_;
  std::atomic<bool> spares_search_ = false;
  Workers workers_;  ///< Last, so that its threads end before the rest.
};

}  // namespace

Cost lower_bound(const GeneralProblem& problem) {
  constexpr std::int64_t kMostWork = 200'000'000;
  return identical_bound(problem, [](std::int64_t work) { return work >= kMostWork; }).bound;
}

GeneralSolution solve(const GeneralProblem& problem, const Resources& resources,
                      const Stopper& stopper,
                      const std::function<void(const Progress&)>& on_progress) {
  return Run(problem, resources, stopper, on_progress).solve();
}

}  // namespace mega::exact::general
