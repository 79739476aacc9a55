#include "exact/general/solver.hpp"

#include <algorithm>
#include <cmath>
#include <new>
#include <optional>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

#include "exact/general/plant_strategy.hpp"
#include "exact/general/proofs/conflict.hpp"
#include "exact/general/relaxations/identical_machines.hpp"
#include "exact/general/search_threads.hpp"
#include "exact/general/strategy.hpp"
#include "search/memetic/dispatching.hpp"

namespace mega::exact::general {
namespace {

/// One graph gets only an eighth of the memory, since it is copied as it is pruned and grows by
/// doubling. The graphs of all threads together get half.
Limits limits_for(const Resources& resources, std::function<bool()> must_stop) {
  const double one_graph = std::min(resources.bytes / 8, kLargestGraphBytes);
  const double graphs = std::clamp(resources.bytes / 2 / kLargestGraphBytes, 4.0, 1e6);
  return {std::move(must_stop), static_cast<std::size_t>(one_graph),
          static_cast<std::size_t>(graphs)};
}

/// Each thread may run a search with copies of the schedule. They get a quarter of the memory.
Resources with_threads_that_fit(Resources resources, const GeneralProblem& problem) {
  constexpr double kBytesPerJobAndThread = 400;
  const double fitting =
      resources.bytes / 4 / kBytesPerJobAndThread / static_cast<double>(problem.size());
  resources.threads = static_cast<unsigned>(std::clamp<double>(fitting, 1, resources.threads));
  return resources;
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
        threads_(resources.threads, searches(), incumbent_, stopper) {}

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
    threads_.end_idle_work();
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
    if (!breeder_ || (reason != StopReason::kNoProgress && reason != StopReason::kMemory))
      return reason;
    const StopReason end = threads_.finish_main_search();
    return end == StopReason::kNoProgress ? reason : end;
  }

  /// A generation of the memetic search would keep a thread too long from the short tasks of a
  /// small proof, so such a proof has the iterated search beside it.
  [[nodiscard]] SearchThreads::Searches searches() const {
    const bool iterates = reduced_ && !is_better_as_plant(*reduced_);
    return {iterates ? &*reduced_ : nullptr, breeder_ ? &*breeder_ : nullptr, resources_.seed};
  }

  bool must_stop() {
    incumbent_.report_progress();
    return incumbent_.stop_reason().has_value();
  }

  StopReason on_identical_machines(const ReducedProblem& reduced) {
    const Limits limits = limits_for(resources_, [&] { return must_stop(); });
    const auto on_schedule = [&](const search::Timetable& best) {
      take_from_proof(best.sequences(), best.cost() * reduced.cost_unit);
      if (is_better_as_plant(reduced)) {
        threads_.search_beside_bound(1);
      } else {
        threads_.search_separately();
      }
    };
    const auto on_bound = [&](Cost bound) { raise_bound(bound * reduced.cost_unit); };
    IdenticalContext context(reduced, resources_.seed, threads_.workers(), limits,
                             {on_schedule, on_bound});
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
    threads_.search_beside_bound(plant->kinds.size());
    TimeShare share(stopper_, incumbent_, is_proof_likely(*plant),
                    {[&](double deadline) { threads_.search_until(deadline); },
                     [&] { threads_.search_separately(); }});
    const Limits limits =
        limits_for(resources_, [&] { return must_stop() || share.must_end_proof(); });
    PlantContext context(
        *plant, *breeder_,
        start_.score < of_proof_.cost ? start_ : search::Individual(problem_, of_proof_.sequences),
        resources_.seed, threads_.workers(), limits,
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
  SearchThreads threads_;                   ///< Last, so that its threads end before the rest.
};

}  // namespace

Cost lower_bound(const GeneralProblem& problem) {
  constexpr std::int64_t kMostWork = 200'000'000;
  return identical_bound(problem, [](std::int64_t work) { return work >= kMostWork; }).bound;
}

GeneralSolution solve(const GeneralProblem& problem, const Resources& resources,
                      const Stopper& stopper,
                      const std::function<void(const Progress&)>& on_progress) {
  return Run(problem, with_threads_that_fit(resources, problem), stopper, on_progress).solve();
}

}  // namespace mega::exact::general
