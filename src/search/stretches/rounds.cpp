#include "search/stretches/rounds.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "search/stretches/partition.hpp"
#include "search/stretches/splicing.hpp"
#include "search/stretches/tuning.hpp"

namespace mega::search {
namespace {

constexpr Heat kQuarterOctave = kOctave / 4;

/// A small region is soon exhausted, and gains from new borders and from the other workers'
/// changes. A large one gains more from waiting for the others less often. A worker first fills
/// tables that have an entry for every job of the problem, so a round of a very large problem is
/// longer too.
std::uint32_t count_rounds(std::uint32_t moves, std::size_t n, unsigned regions) {
  const std::size_t jobs = n / regions;
  const std::size_t length =
      std::max({std::size_t{tuning::kLeastRoundMoves}, jobs * jobs / tuning::kPairsPerMove, n / 8});
  return std::max(static_cast<std::uint32_t>(moves / length), 1U);
}

/// Each worker's share of the plan in one round.
Annealing plan_of_round(const Annealing& plan, std::uint32_t round, std::uint32_t rounds,
                        unsigned tries) {
  const auto first_move = [&](std::uint64_t number) {
    return static_cast<std::uint32_t>(plan.moves * number / rounds);
  };
  const std::uint32_t first = first_move(round);
  const std::uint32_t end = first_move(round + 1);
  const auto for_round =
      static_cast<Heat>(tuning::kRoundHeating * kQuarterOctave * tuning::kLeastRoundMoves /
                        std::max(end - first, tuning::kLeastRoundMoves));
  const Heat for_tries = tuning::kHeatingForTries * heat_of(tries) / 4;
  return {Dice(~plan.seed, round).word(), end - first, plan.heat_at(first) + for_round + for_tries,
          plan.heat_at(end) + for_tries, plan.miss_rate};
}

void run_round(const GeneralProblem& problem, const LocalSearch& search,
               const Partitioner& partitioner, const Annealing& plan,
               const Parallelism& parallelism, TimedSchedule& schedule) {
  const Partition partition = partitioner.draw(Dice(plan.seed, 0));
  const std::size_t regions = partition.regions.size();

  // Worker k takes region k, and the workers beyond the last region begin again at the first.
  std::vector<std::vector<Proposal>> of_worker(parallelism.workers);
  parallelism.for_each(of_worker.size(), [&](std::size_t worker) {
    if (parallelism.limits.must_stop()) return;
    const Region& region = partition.regions[worker % regions];
    Annealing own = plan;
    own.seed = Dice(plan.seed, 1 + worker).word();
    own.from = region.from;
    own.until = region.until;
    of_worker[worker] = propose(problem, search, schedule, partition.groups[region.group], own);
  });

  const auto first_region_of = [&](std::size_t group) {
    return static_cast<std::size_t>(
        std::ranges::lower_bound(partition.regions, group, {}, &Region::group) -
        partition.regions.begin());
  };
  parallelism.for_each(partition.groups.size(), [&](std::size_t group) {
    const std::size_t first = first_region_of(group);
    const std::size_t end = first_region_of(group + 1);
    const Heat tolerated =
        plan.last_heat + tuning::kSpliceTolerance * kQuarterOctave - heat_of(end - first);
    for (std::size_t region = end; region-- > first;) {
      std::vector<Proposal> proposals;
      for (std::size_t worker = region; worker < of_worker.size(); worker += regions)
        std::ranges::move(of_worker[worker], std::back_inserter(proposals));
      splice(std::move(proposals), search, plan.miss_rate,
             threshold(tolerated, Dice(~plan.seed, region)), schedule);
    }
  });
}

}  // namespace

void anneal_in_rounds(const GeneralProblem& problem, const LocalSearch& search, Sequences& schedule,
                      std::vector<Time> ends, const Annealing& plan,
                      const Parallelism& parallelism) {
  const Partitioner partitioner(problem, std::move(ends), parallelism.workers);
  TimedSchedule timed;
  for (unsigned machine = 0; machine < schedule.size(); ++machine)
    timed.push_back(search.time(machine, std::move(schedule[machine]), plan.miss_rate));

  const std::uint32_t rounds = count_rounds(plan.moves, problem.size(), partitioner.regions());
  const unsigned tries = parallelism.workers / partitioner.regions();
  for (std::uint32_t round = 0; round < rounds && !parallelism.limits.must_stop(); ++round)
    run_round(problem, search, partitioner, plan_of_round(plan, round, rounds, tries), parallelism,
              timed);

  for (unsigned machine = 0; machine < schedule.size(); ++machine)
    schedule[machine] = std::move(timed[machine].jobs);
}

}  // namespace mega::search
