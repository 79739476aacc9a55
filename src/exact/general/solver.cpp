#include "exact/general/solver.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <new>
#include <optional>
#include <system_error>
#include <thread>
#include <vector>

#include "exact/general/incumbent_search.hpp"
#include "exact/general/proofs/conflict.hpp"
#include "exact/general/relaxations/capacity_relaxation.hpp"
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

Cost capacity_bound(const GeneralProblem& problem, const std::function<bool()>& is_enough) {
  constexpr std::int64_t kMostWork = 200'000'000;
  const IdenticalRelaxation relaxed(problem);
  std::vector<Job> jobs;
  jobs.reserve(problem.size());
  for (const GeneralJob& job : relaxed.jobs)
    jobs.push_back({job.p, job.release, job.due_from, job.due, job.alpha, job.beta});
  const ReducedProblem reduced(std::move(jobs), problem.machines());
  CapacityRelaxation capacity(reduced, 1);
  while (!is_enough() && capacity.cool({}) && capacity.work() < kMostWork) {
  }
  return capacity.bound() * reduced.cost_unit + relaxed.setup_cost;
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
    const StopReason reason = reduced_ ? bound_and_prove(*reduced_) : bound_a_plant();
    spares_search_ = false;  // So that they are ready for the search's tasks.
    if (!breeder_ || (reason != StopReason::kNoProgress && reason != StopReason::kMemory))
      return reason;
    const auto for_each = [&](std::size_t count, const auto& task) {
      workers_.for_each(count, task);
    };
    const StopReason end = new_search(0).finish({resources_.threads, for_each});
    return end == StopReason::kNoProgress ? reason : end;
  }

  IncumbentSearch new_search(unsigned number) {
    return {*breeder_, incumbent_, stopper_, search::Dice(resources_.seed, number).word()};
  }

  /// A generation would keep a thread too long from the short tasks of a small proof.
  std::vector<std::function<void()>> make_spares() {
    std::vector<std::function<void()>> spares;
    for (unsigned thread = 1; thread < resources_.threads; ++thread) {
      if (!reduced_ || shares_time()) {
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

  [[nodiscard]] bool shares_time() const {
    return breeder_ && reduced_ && !is_proof_likely(*reduced_);
  }

  void work_in_spare_time(unsigned thread) {
    if (spares_search_) return spares_[thread]();
    std::this_thread::sleep_for(std::chrono::microseconds(50));
  }

  StopReason bound_a_plant() {
    constexpr double kShareOfTime = 0.02;
    const search::Individual first =
        search::construct(problem_, search::Scales(problem_), resources_.seed, 0);
    incumbent_.offer(first.sequences, first.score);
    spares_search_ = true;
    solution_.lower_bound = capacity_bound(problem_, [&] {
      const std::optional<double> limit = stopper_.time_limit();
      return stopper_.cut_short() || (limit && stopper_.seconds() > kShareOfTime * *limit);
    });
    incumbent_.raise_bound(solution_.lower_bound);
    return StopReason::kNoProgress;
  }

  StopReason bound_and_prove(const ReducedProblem& reduced) {
    const auto search_until = [&](double deadline) {
      if (resources_.threads > 1) return;
      for (IncumbentSearch search = new_search(1);
           stopper_.seconds() < deadline && !incumbent_.stop_reason();)
        search.step({}, deadline);
    };
    TimeShare share(stopper_, incumbent_, !shares_time(), search_until);
    const auto must_stop = [&] {
      share.give_early_turn();
      incumbent_.report_progress();
      return incumbent_.stop_reason().has_value() || share.must_end_proof();
    };
    const Limits limits{must_stop, bytes_for_one_graph(resources_)};
    const auto on_schedule = [&](const search::Timetable& best) {
      ++solution_.evaluations;
      incumbent_.offer(best.sequences(), best.cost() * reduced.cost_unit);
      spares_search_ = true;
    };
    const auto on_bound = [&](Cost bound) { incumbent_.raise_bound(bound * reduced.cost_unit); };
    Context context(reduced, resources_.seed, workers_, limits, {on_schedule, on_bound});

    StopReason reason = StopReason::kProven;
    try {
      reason = run_strategy(context, share);
    } catch (const Proven&) {
      reason = StopReason::kProven;
    } catch (const Stopped&) {
      reason = incumbent_.stop_reason().value_or(StopReason::kInterrupted);
    } catch (const std::bad_alloc&) {
      reason = StopReason::kMemory;
    }
    of_proof_ = {context.bounds.best().sequences(), context.bounds.upper() * reduced.cost_unit};
    solution_.lower_bound = context.bounds.lower() * reduced.cost_unit;
    solution_.nodes = context.nodes;
    return reason;
  }

  GeneralSolution answer() {
    // Of equals the proof's, which is the same on every run.
    const Incumbent::Best best = incumbent_.best();
    solution_.schedule.sequence =
        row_of(problem_, (best.cost < of_proof_.cost ? best : of_proof_).sequences);
    solution_.schedule.cost = best.cost;
    solution_.platform = {Backend::kCpu, "scalar", resources_.threads, {}};
    solution_.best_seconds = best.seconds;
    GeneralSolution answer = timed_with_conflict(problem_, solution_);
    answer.schedule.start = answer.assignments.front().start;
    answer.seconds = stopper_.seconds();
    return answer;
  }

  const GeneralProblem& problem_;
  const Resources& resources_;
  const Stopper& stopper_;
  Incumbent incumbent_;
  Incumbent::Best of_proof_;
  Solution solution_;
  std::optional<ReducedProblem> reduced_;   ///< None for a plant.
  std::optional<search::Breeder> breeder_;  ///< None where the iterated search is the better.
  std::vector<std::function<void()>> spares_;
  std::atomic<bool> spares_search_ = false;
  Workers workers_;  ///< Last, so that its threads end before the rest.
};

}  // namespace

Cost lower_bound(const GeneralProblem& problem) {
  return capacity_bound(problem, [] { return false; });
}

GeneralSolution solve(const GeneralProblem& problem, const Resources& resources,
                      const Stopper& stopper,
                      const std::function<void(const Progress&)>& on_progress) {
  return Run(problem, resources, stopper, on_progress).solve();
}

}  // namespace mega::exact::general
