#include <gmock/gmock.h>

#include <algorithm>
#include <numeric>

#include "backends/reference/local_search.hpp"
#include "search/memetic/dispatching.hpp"
#include "search/stretches/partition.hpp"
#include "search/stretches/rounds.hpp"
#include "search/stretches/splicing.hpp"
#include "support/plant_families.hpp"

namespace mega::testing {
namespace {

/// Every third is on identical machines, which can exchange their later jobs.
GeneralProblem problem_to_share(std::uint32_t seed, std::size_t n) {
  const std::uint32_t machines = 1 + seed * 5 % 14;
  return seed % 3 == 0 ? generate_general_problem({.n = n, .machines = machines}, seed)
                       : mixed_plant(seed, n, machines);
}

search::Annealing warm_plan(const GeneralProblem& problem, std::uint32_t seed,
                            std::uint32_t moves) {
  const search::Heat heat =
      search::heat_of(search::Scales(problem).job) - static_cast<int>(seed % 5) * search::kOctave;
  return {seed, moves, heat, heat - search::kOctave, 1 + seed % 40};
}

search::TimedSchedule timed_by(const search::LocalSearch& local, const Sequences& sequences,
                               Rate miss_rate) {
  search::TimedSchedule schedule;
  for (unsigned machine = 0; machine < sequences.size(); ++machine)
    schedule.push_back(local.time(machine, sequences[machine], miss_rate));
  return schedule;
}

Sequences jobs_of(const search::TimedSchedule& schedule) {
  Sequences sequences;
  for (const search::TimedSequence& machine : schedule) sequences.push_back(machine.jobs);
  return sequences;
}

Cost objective_of(const search::TimedSchedule& schedule) {
  Cost sum = 0;
  for (const search::TimedSequence& machine : schedule) sum += machine.cost;
  return sum;
}

TEST(Partition, HasEachJobInExactlyOneRegion) {
  for (std::uint32_t seed = 0; seed < 150; ++seed) {
    const GeneralProblem problem = problem_to_share(seed, 1 + seed * 13 % 500);
    const search::Individual start = search::construct(problem, search::Scales(problem), seed, 0);
    const unsigned workers = 1 + seed % 23;
    const search::Partitioner partitioner(problem, start.ends, workers);
    const search::Partition partition = partitioner.draw({seed, 0});
    ASSERT_EQ(partition.regions.size(), partitioner.regions());
    ASSERT_LE(partitioner.regions(), workers);

    std::vector<int> regions_of(problem.size());
    for (const auto& [group, from, until] : partition.regions) {
      for (const unsigned machine : partition.groups[group]) {
        for (const JobIndex job : start.sequences[machine])
          regions_of[job] += start.ends[job] >= from && start.ends[job] <= until ? 1 : 0;
      }
    }
    ASSERT_THAT(regions_of, ::testing::Each(1)) << seed;
  }
}

TEST(Proposals, OfOneWorkerGiveItsScheduleAtThePredictedCost) {
  int split_up = 0;
  for (std::uint32_t seed = 0; seed < 150; ++seed) {
    const GeneralProblem problem = problem_to_share(seed, 2 + seed * 7 % 150);
    const auto local = search::make_local_search(problem);
    Sequences annealed = search::construct(problem, search::Scales(problem), seed, 1).sequences;
    search::Annealing plan = warm_plan(problem, seed, 1 + seed * 37 % 600);
    search::TimedSchedule schedule = timed_by(*local, annealed, plan.miss_rate);
    std::vector<Time> ends(problem.size());
    for (const search::TimedSequence& machine : schedule) {
      for (std::size_t k = 0; k < machine.jobs.size(); ++k) ends[machine.jobs[k]] = machine.ends[k];
    }
    std::tie(plan.from, plan.until) = std::minmax(ends.front(), ends.back());
    std::vector<unsigned> group(problem.machines() - seed % 2 * problem.machines() / 3);
    std::iota(group.rbegin(), group.rend(), 0U);

    const auto proposals = search::propose(problem, *local, schedule, group, plan);
    Cost predicted = objective_of(schedule);
    for (const search::Proposal& one : proposals) predicted += one.predicted_rise;
    split_up += proposals.size() > 1 ? 1 : 0;
    search::splice(proposals, *local, plan.miss_rate, 0, schedule);
    local->anneal(annealed, ends, plan, group);
    ASSERT_EQ(jobs_of(schedule), annealed) << seed;
    const auto plain = reference::make_local_search(problem);
    ASSERT_EQ(objective_of(timed_by(*plain, annealed, plan.miss_rate)), predicted) << seed;
  }
  EXPECT_GT(split_up, 10);
}

/// Job 2 has one minute of slack. Running 1 before 0, or 4 before 3, gains 1 but needs that minute
/// for a set-up. Jobs 5 and 6 are on a second machine, and gain 1 by changing places.
GeneralProblem with_one_minute_of_slack() {
  const auto job = [](Rate beta, Time due, std::uint32_t family) {
    return GeneralJob{.p = 10, .beta = beta, .due = due, .family = family};
  };
  SetupTable table{3, std::vector<Time>(9), std::vector<Cost>(9)};
  table.time[2 * 3 + 1] = 1;
  table.cost[1 * 3 + 2] = 1;
  return {{job(0, 0, 1), job(0, 0, 2), job(100, 51, 0), job(0, 0, 1), job(0, 0, 2), job(0, 0, 1),
           job(0, 0, 2)},
          std::vector<Machine>(2),
          {table}};
}

TEST(Splicing, GivesSlackToOneStretchAndKeepsTheOtherMachinesOfTheNext) {
  const GeneralProblem problem = with_one_minute_of_slack();
  const auto local = search::make_local_search(problem);
  const search::Proposal later{{{0, 2, {4, 3}, 0, 4}}, -1};
  const search::Proposal earlier{{{0, 0, {1, 0}, 0, 2}}, -1};
  const search::Proposal elsewhere{{{1, 0, {6, 5}, 1, 2}}, -1};
  const auto spliced = [&](const std::vector<search::Proposal>& of_later, Cost tolerance) {
    search::TimedSchedule schedule = timed_by(*local, {{0, 1, 3, 4, 2}, {5, 6}}, 1);
    search::splice(of_later, *local, 1, tolerance, schedule);
    search::splice({earlier, elsewhere}, *local, 1, tolerance, schedule);
    return jobs_of(schedule);
  };
  EXPECT_EQ(spliced({}, 0), (Sequences{{1, 0, 3, 4, 2}, {6, 5}}));
  EXPECT_EQ(spliced({later}, 50), (Sequences{{0, 1, 4, 3, 2}, {6, 5}}));
  EXPECT_EQ(spliced({later}, 500), (Sequences{{1, 0, 4, 3, 2}, {6, 5}}));
}

TEST(Splicing, GivesAMachineToTheBestTryThatPasses) {
  const GeneralProblem problem({{1, 0, 1, 0}, {1, 0, 2, 0}, {1, 0, 3, 0}});
  const auto local = search::make_local_search(problem);
  search::TimedSchedule schedule = timed_by(*local, {{1, 0, 2}}, 1);
  const auto try_of = [](Sequence jobs, Cost predicted_rise) {
    return search::Proposal{{{0, 0, std::move(jobs), 0, 3}}, predicted_rise};
  };
  // The second try's prediction is false: it raises the cost by 1.
  search::splice({try_of({1, 2, 0}, -2), try_of({0, 1, 2}, -9), try_of({2, 1, 0}, -3)}, *local, 1,
                 0, schedule);
  EXPECT_EQ(schedule[0].jobs, (Sequence{2, 1, 0}));
}

TEST(Rounds, TakeTheDefinitionsCourseWithTasksInAnyOrder) {
  const auto backwards = [](std::size_t count, const auto& task) {
    while (count > 0) task(--count);
  };
  for (std::uint32_t seed = 0; seed < 24; ++seed) {
    const GeneralProblem problem = problem_to_share(seed, 1 + seed * 29 % 200);
    const search::Individual start = search::construct(problem, search::Scales(problem), seed, 1);
    const search::Annealing plan = warm_plan(problem, seed, seed % 4 == 0 ? 2000 : 300);
    const unsigned workers = 2 + seed % 7;
    Sequences fast = start.sequences;
    Sequences plain = start.sequences;
    search::anneal_in_rounds(problem, *search::make_local_search(problem), fast, start.ends, plan,
                             {workers});
    search::anneal_in_rounds(problem, *reference::make_local_search(problem), plain, start.ends,
                             plan, {workers, backwards});
    ASSERT_EQ(fast, plain) << seed;

    std::vector<int> times_run(problem.size());
    for (std::uint32_t machine = 0; machine < problem.machines(); ++machine) {
      for (const JobIndex job : fast[machine])
        times_run[job] += problem.allows(machine, job) ? 1 : 2;
    }
    ASSERT_THAT(times_run, ::testing::Each(1)) << seed;
  }
}

TEST(Rounds, EndWhenTheLimitsSaySo) {
  const GeneralProblem problem = problem_to_share(3, 200);
  const search::Individual start = search::construct(problem, search::Scales(problem), 1, 0);
  Sequences schedule = start.sequences;
  int looks = 0;
  search::anneal_in_rounds(problem, *search::make_local_search(problem), schedule, start.ends,
                           warm_plan(problem, 3, 4'000'000'000),
                           {4, in_turn, {[&] { return ++looks > 12; }}});
  EXPECT_LT(search::Individual(problem, schedule).score, start.score);
  EXPECT_LT(looks, 20);
}

}  // namespace
}  // namespace mega::testing
