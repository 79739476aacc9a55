#include "exact/general/relaxations/identical_machines.hpp"

#include <algorithm>
#include <numeric>

#include "exact/general/relaxations/capacity_relaxation.hpp"
#include "model/support.hpp"

namespace mega::exact::general {
namespace {

/// For each family, the least time and the least cost of a set-up from any other job. The time is
/// also no more than a first job's.
std::vector<Setup> least_incoming(const GeneralProblem& problem, const SetupTable& table) {
  std::vector<std::size_t> members(table.families);
  for (const GeneralJob& job : problem.jobs()) ++members[job.family];
  std::vector<Setup> least;
  least.reserve(table.families);
  for (std::size_t after = 0; after < table.families; ++after)
    least.push_back({table.first.empty() ? 0 : table.first[after], kCostLimit});
  for (std::size_t before = 0; before < table.families; ++before) {
    for (std::size_t after = 0; after < table.families; ++after) {
      if (members[before] <= (before == after ? 1 : 0)) continue;
      const std::size_t entry = before * table.families + after;
      least[after] = {std::min(least[after].time, table.time[entry]),
                      std::min(least[after].cost, table.cost.empty() ? 0 : table.cost[entry])};
    }
  }
  return least;
}

}  // namespace

IdenticalRelaxation::IdenticalRelaxation(const GeneralProblem& problem) : jobs(problem.jobs()) {
  require_support("the relaxation to identical machines", kPlants, problem.features());
  std::vector<std::vector<Setup>> incoming;
  for (const SetupTable& table : problem.setup_tables())
    incoming.push_back(least_incoming(problem, table));

  std::vector<Cost> setup_costs;
  for (JobIndex j = 0; j < jobs.size(); ++j) {
    GeneralJob& job = jobs[j];
    Time length = kCostLimit;
    Time first_end = kCostLimit;
    Cost cost = kCostLimit;
    for (std::uint32_t m = 0; m < (is_plant(problem) ? problem.machines() : 1); ++m) {
      if (!problem.allows(m, j)) continue;
      const Machine& machine = problem.machine(m);
      const Setup setup = machine.setups ? incoming[*machine.setups][job.family] : Setup{};
      const Time p = problem.duration(m, j);
      length = std::min(length, setup.time + p);
      first_end =
          std::min(first_end, std::max(job.release, machine.available_from + setup.time) + p);
      cost = std::min(cost, setup.cost);
    }
    job.p = length;
    job.release = first_end - length;
    job.family = 0;
    setup_costs.push_back(cost);
  }
  // Each machine's first job pays nothing, and those may be the dearest.
  const auto paid =
      setup_costs.end() - std::min<std::ptrdiff_t>(problem.machines(), std::ssize(jobs));
  std::ranges::nth_element(setup_costs, paid);
  setup_cost = std::accumulate(setup_costs.begin(), paid, Cost{0});
}

IdenticalBound identical_bound(const GeneralProblem& problem,
                               const std::function<bool(std::int64_t)>& is_enough) {
  const IdenticalRelaxation relaxed(problem);
  std::vector<Job> jobs;
  jobs.reserve(problem.size());
  for (const GeneralJob& job : relaxed.jobs)
    jobs.push_back({job.p, job.release, job.due_from, job.due, job.alpha, job.beta});
  const ReducedProblem reduced(std::move(jobs), problem.machines());
  CapacityRelaxation capacity(reduced, 1);
  while (!is_enough(capacity.work()) && capacity.cool({})) {
  }
  return {capacity.bound() * reduced.cost_unit + relaxed.setup_cost, capacity.multipliers()};
}

}  // namespace mega::exact::general
