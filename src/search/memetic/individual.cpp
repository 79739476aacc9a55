#include "search/memetic/individual.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "model/job_cost.hpp"
#include "timing/definition.hpp"

namespace mega::search {

Individual::Individual(const GeneralProblem& problem, Sequences schedule)
    : sequences(std::move(schedule)),
      ends(problem.size()),
      costs(problem.size()),
      predecessors(problem.size()) {
  sequences.resize(problem.machines());
  Cost cost = 0;
  Time miss = 0;
  for (std::uint32_t machine = 0; machine < problem.machines(); ++machine) {
    const Sequence& sequence = sequences[machine];
    const std::vector<Time> best = timing::best_ends(problem, machine, sequence);
    std::optional<JobIndex> previous;
    for (std::size_t i = 0; i < sequence.size(); ++i) {
      const JobIndex index = sequence[i];
      const GeneralJob& job = problem.jobs()[index];
      const Time end = ends[index] = best[i];
      costs[index] =
          cost_at(job, end) + problem.setup(machine, std::exchange(previous, index), index).cost;
      cost += costs[index];
      miss += miss_at(job, end);
      predecessors[index] = sequence[i > 0 ? i - 1 : 0];
    }
  }
  score = problem.scoring().score(cost, miss);
}

unsigned Individual::distance_to(const Individual& other) const {
  unsigned count = 0;
  for (std::size_t job = 0; job < predecessors.size(); ++job)
    count += predecessors[job] != other.predecessors[job] ? 1 : 0;
  return count;
}

}  // namespace mega::search
