#include <gmock/gmock.h>

#include <algorithm>
#include <set>

#include "mega/errors.hpp"
#include "mega/general_solve.hpp"
#include "mega/solve.hpp"
#include "model/permutation.hpp"
#include "model/support.hpp"
#include "search/memetic/anytime_search.hpp"
#include "search/memetic/crossover.hpp"
#include "search/memetic/cut.hpp"
#include "search/memetic/dispatching.hpp"
#include "support/busy_machines.hpp"
#include "support/plant_brute_force.hpp"
#include "support/plant_families.hpp"

namespace mega::testing {
namespace {

using search::Cooling;
using search::Individual;
using search::Stage;

Options memetic(std::uint32_t population, std::uint32_t generations,
                Hardware hardware = {Backend::kCpu, 1}) {
  return {.algorithm = Algorithm::kMemetic,
          .hardware = hardware,
          .ga = {.population = population, .generations = generations}};
}

TEST(Cooling, FollowsTheStepsAlone) {
  Cooling cooling;
  std::vector<std::uint64_t> ends;
  Stage last;
  for (std::uint64_t step = 0; step < 2000; ++step) {
    cooling.pace(step, 1000, 0.01, 2000);  // The steps run out long before the time.
    const Stage stage = cooling.advance(step, 1);
    ASSERT_EQ(stage.from, last.to % Stage::kEnd);
    if (stage.to == Stage::kEnd) ends.push_back(step + 1);
    last = stage;
  }
  EXPECT_THAT(ends, ::testing::ElementsAre(20, 100, 420, 1700));
}

TEST(Cooling, EndsColdAtATimeLimitAndGivesMostTimeToTheLast) {
  for (const std::uint64_t steps : {15, 70, 150, 700, 5000}) {
    Cooling cooling;
    Stage stage;
    std::uint64_t heated_at = 0;
    for (std::uint64_t step = 0; step < steps; ++step) {
      cooling.pace(step, static_cast<double>(steps - step), 1, 1'000'000);
      stage = cooling.advance(step, 1);
      if (stage.from == 0) heated_at = step;
    }
    EXPECT_EQ(stage.to, Stage::kEnd) << steps;
    EXPECT_LE(heated_at, steps / 4) << steps;
  }
}

TEST(Crossover, GivesEachJobOnceOnAMachineThatAllowsIt) {
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    const GeneralProblem problem = mixed_plant(seed, 1 + seed % 30, 1 + seed % 5);
    const search::Scales scales(problem);
    const Individual own = search::construct(problem, scales, seed, 0);
    const Individual mate = search::construct(problem, scales, seed, 1);
    const search::Dice dice(seed, 1);
    const Time moment = search::choose_cut(own, mate, 1 + seed % 30, scales, dice).moment;
    const bool alike = has_interchangeable_machines(problem);
    ASSERT_EQ(search::order_crossover(own, own, dice), own.sequences);
    for (const Sequences& child : {search::order_crossover(own, mate, dice),
                                   search::join(own, mate.sequences, moment, alike)}) {
      const std::vector<JobIndex> row = row_of(problem, child);
      ASSERT_EQ(permutation_fault(std::span(row), problem.row_length()), std::nullopt);
      for (std::uint32_t machine = 0; machine < problem.machines(); ++machine) {
        for (const JobIndex job : child[machine]) ASSERT_TRUE(problem.allows(machine, job));
      }
    }
  }
}

TEST(Crossover, GoesOnWithTheMachineThatHasTheHeadsNextJob) {
  const GeneralProblem problem(std::vector<GeneralJob>(8, {1, 0, 1, 0}), 2);
  const Individual head(problem, {{1, 5, 6, 7}, {4, 0, 2, 3}});
  const Sequences tail{{0, 1, 2, 7}, {4, 5, 3, 6}};
  EXPECT_EQ(search::join(head, tail, 2, true), (Sequences{{1, 5, 3, 6}, {4, 0, 2, 7}}));
}

TEST(Replacement, PrefersAWorseScheduleToOneNearABetter) {
  const GeneralProblem problem({{1, 0, 4, 0}, {1, 0, 3, 0}, {1, 0, 2, 0}, {1, 0, 1, 0}});
  const Individual far(problem, {{3, 2, 1, 0}});
  const std::vector<Individual> all{
      far, far, far, {}, {problem, {{0, 1, 3, 2}}}, {problem, {{0, 1, 2, 3}}}};
  const std::vector<Cost> scores{30, 30, 30, kCostLimit, 21, 20};
  const auto distance = [&](unsigned a, unsigned b) { return all[a].distance_to(all[b]); };
  EXPECT_THAT(search::keep_best_apart(scores, 2, distance), ::testing::ElementsAre(5, 5, 4));
  EXPECT_THAT(search::keep_best_apart(scores, 3, distance), ::testing::ElementsAre(5, 5, 1));
}

TEST(Replacement, ComparesOnlyWithinDemesAndFillsEachPlaceOnce) {
  for (const unsigned size : {2, 3, 129, 130, 300}) {
    const search::Demes demes(size);
    std::vector<Cost> scores(2 * std::size_t{size});
    for (unsigned i = 0; i < scores.size(); ++i) scores[i] = search::Dice(size, i).below(1000);
    std::vector<unsigned> chosen = search::keep_best_apart(scores, 2, [&](unsigned a, unsigned b) {
      EXPECT_EQ(demes.candidate(demes.deme_of(a), demes.place_of(b)), b);
      EXPECT_LT(demes.place_of(b), 2 * search::Demes::kMostMembers);
      return (a + b) % 4;
    });
    scores[size] = kCostLimit;
    EXPECT_EQ(scores[chosen[0]], std::ranges::min(scores));
    EXPECT_EQ(std::set(chosen.begin() + 1, chosen.end()).size(), size - 1);
  }
}

TEST(Descent, LeavesNoExchangeOfBlocksThatSavesSetupsAndGains) {
  int checked = 0;
  for (std::uint32_t seed = 0; seed < 120; ++seed) {
    const GeneralProblem mixed = mixed_plant(seed, 2 + seed % 16, 1 + seed % 2);
    std::vector<GeneralJob> jobs = mixed.jobs();
    for (GeneralJob& job : jobs)
      job = {job.p, 0, job.beta, job.due, job.due, job.release, kNoLatestEnd, job.family};
    std::vector<Machine> machines(mixed.machines());
    for (std::uint32_t m = 0; m < mixed.machines(); ++m) machines[m] = mixed.machine(m);
    const GeneralProblem problem(jobs, machines, mixed.setup_tables());
    if (!search::Descent::suits(problem)) continue;
    const Individual start = search::construct(problem, search::Scales(problem), seed, 1);
    Sequences schedule = start.sequences;
    search::Descent(problem).improve(schedule, 1, {seed, 0});
    const Cost reached = Individual(problem, schedule).score;
    ASSERT_LE(reached, start.score) << seed;

    const Sequence order = schedule[0];
    const auto is_no_worse_at = [&](unsigned cut, unsigned old_cut) {
      const auto link = [&](const Sequence& in, unsigned at) {
        if (at == in.size()) return mega::Setup{};
        return problem.setup(0, at > 0 ? std::optional(in[at - 1]) : std::nullopt, in[at]);
      };
      const auto [now, before] = std::pair(link(schedule[0], cut), link(order, old_cut));
      return now.time <= before.time && now.cost <= before.cost;
    };
    for (unsigned end = 2; end <= order.size(); ++end) {
      for (unsigned middle = 1; middle < end; ++middle) {
        for (unsigned first = 0; first < middle; ++first) {
          search::exchange(schedule[0] = order, first, middle, middle, end);
          if (!is_no_worse_at(first, first) || !is_no_worse_at(first + end - middle, middle) ||
              !is_no_worse_at(end, end))
            continue;
          ASSERT_GE(Individual(problem, schedule).score, reached) << seed;
          ++checked;
        }
      }
    }
  }
  EXPECT_GT(checked, 300);
}

TEST(Memetic, HasOneDigestOnAnyThreadsAndInTheReference) {
  for (std::uint32_t seed = 0; seed < 8; ++seed) {
    const GeneralProblem problem = mixed_plant(seed, 10 + 2 * seed, seed % 2 == 0 ? 2 : 7);
    Options options = memetic(8, 3);
    options.ga.islands = 1 + seed / 4;
    options.ga.migration_interval = 2;
    const auto digest = solve_general(problem, options).population_digest;
    options.hardware.threads = 3;
    options.validate = Validate::kAll;
    EXPECT_EQ(solve_general(problem, options).population_digest, digest) << seed;
    ++options.seed;
    options.validate = Validate::kBest;
    EXPECT_NE(solve_general(problem, options).population_digest, digest) << seed;
  }
}

TEST(Memetic, FindsTheOptimumOfFewJobs) {
  for (std::uint32_t seed = 0; seed < 63; ++seed) {
    const GeneralProblem problem = small_plant(seed);
    const GeneralSolution solution = solve_general(problem, memetic(3, 20));
    ASSERT_EQ(MissAndCost(solution.miss, solution.schedule.cost), plant_optimum(problem)) << seed;
  }
}

TEST(Memetic, SolvesThePapersProblemWithoutIdleTime) {
  std::vector<Job> jobs = benchmark_jobs(12, 1);
  jobs[3].alpha = 0;  // It could run at time 0, long before the rest.
  const Problem problem(jobs, 500);
  EXPECT_EQ(solve(problem, memetic(3, 20)).schedule.cost,
            solve(problem, {.algorithm = Algorithm::kExact}).schedule.cost);
}

TEST(Memetic, RefusesWhatItCannotRun) {
  const GeneralProblem problem = mixed_plant(1, 9, 2);
  EXPECT_THROW(solve_general(problem, memetic(1, 1)), InputError);
  EXPECT_THROW(solve_general(problem, memetic(4, 1, {Backend::kCuda, 1, 99})), UnavailableError);
}

TEST(Memetic, InStretchesHasOneDigestOnAnyThreadsAndInTheReference) {
  for (std::uint32_t seed = 0; seed < 4; ++seed) {
    const GeneralProblem problem = mixed_plant(seed, 20 + 40 * seed, seed % 2 == 0 ? 4 : 7);
    Options options = memetic(3, 1);
    const GeneralSolution alone = solve_general(problem, options);
    options.ga.stretches = 3;
    const GeneralSolution shared = solve_general(problem, options);
    EXPECT_NE(shared.population_digest, alone.population_digest) << seed;
    // The first population counts as one evaluation for each of its three members.
    EXPECT_EQ(shared.evaluations - 3, 3 * (alone.evaluations - 3)) << seed;
    options.hardware.threads = 2;
    options.validate = Validate::kAll;
    EXPECT_EQ(solve_general(problem, options).population_digest, shared.population_digest) << seed;
  }
}

TEST(Allocation, UsesEveryThreadOfALongCooling) {
  for (const std::size_t n : {20, 100, 300, 1000, 10'000}) {
    for (const std::uint32_t families : {0, 5}) {
      const GeneralProblem problem =
          generate_general_problem({.n = n, .machines = 4, .families = families}, 1);
      const search::Scheme scheme(problem);
      for (const unsigned threads : {1, 2, 3, 4, 7, 8, 16, 64, 128, 384}) {
        const search::Allocation late = search::allocate(scheme, -3, threads);
        ASSERT_LE(late.members, 2);
        const search::Allocation all = search::allocate(scheme, 100.0 * threads, threads);
        ASSERT_EQ(all.workers % threads, 0) << n << " " << families << " " << threads;
        unsigned dealt = 0;
        for (unsigned member = 0; member < all.members; ++member) {
          ASSERT_GE(all.workers_of(member), 1);
          dealt += all.workers_of(member);
        }
        ASSERT_EQ(dealt, all.workers);
      }
    }
  }
}

TEST(Allocation, SharesALongScheduleUntilItHasMovesEnoughForMoreMembers) {
  const GeneralProblem problem = generate_general_problem({.n = 1000, .machines = 8}, 1);
  const search::Scheme scheme(problem);
  EXPECT_EQ(search::allocate(scheme, 500, 16).workers_of(0), 16);
  EXPECT_EQ(search::allocate(scheme, 2400, 16).workers_of(0), 4);
  EXPECT_EQ(search::allocate(scheme, 100'000, 16).workers_of(0), 1);
}

TEST(AnytimeSearch, GainsFromManyWorkersOnOneSchedule) {
  for (const GeneralProblem& problem : {busy_plant(600), busy_machines(600, Dates::kByTheMinute)}) {
    const search::Breeder breeder(problem, search::make_local_search(problem));
    const auto cost_with = [&](unsigned workers, unsigned steps) {
      search::AnytimeSearch search(breeder, 1,
                                   search::construct(problem, breeder.scheme().scales(), 1, 0));
      const search::Allocation allocation{1, workers};
      search.cool(steps / allocation.steps(), allocation, in_turn);
      return search.best().score;
    };
    // Each of the 12 workers makes a quarter of the moves of the one.
    EXPECT_LT(cost_with(12, 48), cost_with(1, 16));
  }
}

}  // namespace
}  // namespace mega::testing
