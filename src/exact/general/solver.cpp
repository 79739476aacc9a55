#include "exact/general/solver.hpp"

#include <algorithm>
#include <new>
#include <vector>

#include "exact/general/relaxations/capacity_relaxation.hpp"
#include "exact/general/spare_search.hpp"
#include "exact/general/strategy.hpp"

namespace mega::dated_exact {
namespace {

Schedule schedule_of(const DatedProblem& problem, const Sequences& sequences, Cost cost) {
  Schedule schedule;
  for (std::uint32_t m = 0; m < problem.machines(); ++m) {
    if (m > 0) schedule.sequence.push_back(static_cast<JobIndex>(problem.size() + m - 1));
    if (m < sequences.size())
      schedule.sequence.insert(schedule.sequence.end(), sequences[m].begin(), sequences[m].end());
  }
  schedule.start = best_timing(problem, schedule.sequence).front().start;
  schedule.cost = cost;
  return schedule;
}

/// A graph is copied as it is pruned, and grows by doubling. The cap keeps the course of a proof
/// the same on all machines that have a few gigabytes free.
std::size_t bytes_for_one_graph(const Resources& resources) {
  return static_cast<std::size_t>(std::min(resources.bytes / 8, 500e6));
}

}  // namespace

Cost lower_bound(const DatedProblem& problem) {
  constexpr std::int64_t kMostWork = 200'000'000;
  const Instance instance(problem);
  CapacityRelaxation capacity(instance, 1);
  while (capacity.cool({}) && capacity.work() < kMostWork) {
  }
  return capacity.bound() * instance.cost_unit;
}

Solution solve(const DatedProblem& problem, const Resources& resources, const Stopper& stopper,
               const std::function<void(const Progress&)>& on_progress) {
  const Instance instance(problem);
  Incumbent incumbent(instance, stopper, on_progress);
  const Limits limits{[&] { return incumbent.stop_reason().has_value(); },
                      bytes_for_one_graph(resources)};
  std::vector<SpareSearch> spares;
  for (unsigned thread = 1; thread < resources.threads; ++thread)
    spares.emplace_back(instance, incumbent, resources.seed + thread);
  Workers workers(resources.threads, [&](unsigned thread) { spares[thread].step(); });

  Solution solution;
  const auto on_schedule = [&](const local::Timetable& best) {
    ++solution.evaluations;
    incumbent.offer(best.sequences(), best.cost());
  };
  Bounds bounds(instance, resources.seed, workers, limits,
                {on_schedule, [&](Cost bound) { incumbent.raise_bound(bound); }});
  try {
    solution.stop_reason = search(bounds, !stopper.has_time_limit());
  } catch (const Proven&) {
    solution.stop_reason = StopReason::kProven;
  } catch (const Stopped&) {
    solution.stop_reason = incumbent.stop_reason().value_or(StopReason::kInterrupted);
  } catch (const std::bad_alloc&) {
    solution.stop_reason = StopReason::kMemory;
  }
  workers.join();
  incumbent.stop_reason();  // For the last report.

  const Incumbent::Best best = incumbent.best();
  const Sequences& sequences =
      best.cost < bounds.upper() ? best.sequences : bounds.best().sequences();
  solution.schedule = schedule_of(problem, sequences, best.cost * instance.cost_unit);
  solution.lower_bound = bounds.lower() * instance.cost_unit;
  solution.platform = {Backend::kCpu, "scalar", resources.threads, {}};
  solution.nodes = bounds.nodes();
  solution.seconds = stopper.seconds();
  solution.best_seconds = best.seconds;
  return solution;
}

}  // namespace mega::dated_exact
