#include <gmock/gmock.h>

#include "search/iterated/construction.hpp"
#include "search/iterated/iterated_search.hpp"
#include "support/general_brute_force.hpp"

namespace mega::search {
namespace {

using testing::GeneralFamily;
using testing::Random;

/// The cost of the timetable's own times. It throws if they are infeasible.
Cost checked_cost(const Timetable& timetable) {
  std::vector<GeneralJob> jobs;
  for (const Job& job : timetable.problem().jobs) jobs.push_back({job.p, 0, 0, 0, 0, job.release});
  std::vector<Assignment> assignments;
  Cost cost = 0;
  for (JobIndex j = 0; j < jobs.size(); ++j) {
    assignments.push_back({j, timetable.place_of(j).machine, timetable.end_of(j) - jobs[j].p});
    cost += timetable.problem().jobs[j].cost(timetable.end_of(j));
  }
  static_cast<void>(GeneralProblem(jobs, timetable.problem().machines).cost_of(assignments));
  return cost;
}

GeneralProblem mixed_problem(std::uint32_t seed, std::size_t n) {
  std::vector<GeneralJob> jobs =
      GeneralFamily{n, 1 + seed % 4, seed % 2 == 0, seed % 3 == 0}.problem(seed).jobs();
  for (GeneralJob& job : jobs) {
    if (seed % 5 == 0) job = {job.p, 0, job.beta, job.due / 2};
  }
  return GeneralProblem(jobs, 1 + seed % 4);
}

TEST(ReducedProblem, TakesTheLargestUnitsAndTheLatestOrigin) {
  const ReducedProblem instance(
      GeneralProblem({{120, 5, 10, 60'600}, {60, 15, 5, 60'660, 60'600}}, 7));
  EXPECT_EQ(instance.machines, 2);
  EXPECT_EQ(instance.cost_unit, 60 * 5);
  EXPECT_EQ(instance.work, 3);
  EXPECT_EQ(instance.jobs[0].due, 3);
}

TEST(Timetable, StaysFeasibleAndKnowsItsCostThroughRandomMovesAndRollBacks) {
  for (std::uint32_t seed = 0; seed < 60; ++seed) {
    const ReducedProblem instance(mixed_problem(seed, seed % 7 == 0 ? 150 : 12));
    Timetable timetable = dispatch(instance);
    Random random(seed);
    const auto any_place = [&] {
      return timetable.place_of(static_cast<JobIndex>(random(0, std::ssize(instance.jobs) - 1)));
    };
    Sequences committed = timetable.sequences();
    int moves = 0;
    for (int step = 0; step < 60; ++step) {
      const Place from = any_place();
      const Place to = any_place();
      const Sequences before = timetable.sequences();
      timetable.try_move(
          {static_cast<Move::Kind>(random(0, from.machine == to.machine ? 1 : 2)), from, to},
          kCostLimit);
      moves += timetable.sequences() != before ? 1 : 0;
      if (step % 7 == 3) {
        timetable.commit();
        committed = timetable.sequences();
      } else if (step % 7 == 6) {
        timetable.roll_back();
        ASSERT_EQ(timetable.sequences(), committed);
      }
      ASSERT_EQ(timetable.cost(), checked_cost(timetable)) << "seed " << seed << ", step " << step;
    }
    EXPECT_GT(moves, 20) << "seed " << seed;
  }
}

TEST(Descent, LeavesNoInsertionOrSwapThatGainsInWeightedTardiness) {
  for (std::uint32_t seed = 0; seed < 100; seed += 5) {
    const ReducedProblem instance(mixed_problem(seed, 14));
    Timetable timetable = dispatch(instance);
    Neighbourhood neighbourhood;
    for (Cost before = kCostLimit; timetable.cost() < before;) {
      before = timetable.cost();
      for (JobIndex j = 0; j < instance.size(); ++j) neighbourhood.improve(timetable, j);
    }
    for (JobIndex one = 0; one < instance.size(); ++one) {
      for (JobIndex other = 0; other < instance.size(); ++other) {
        for (const Move::Kind kind : {Move::kInsert, Move::kSwap}) {
          Timetable moved = timetable;
          ASSERT_TRUE(
              moved.try_move({kind, moved.place_of(one), moved.place_of(other)}, kCostLimit));
          ASSERT_GE(checked_cost(moved), timetable.cost()) << "seed " << seed;
        }
      }
    }
  }
}

TEST(IteratedSearch, ReachesNearlyAllSmallOptima) {
  int reached = 0;
  for (std::uint32_t seed = 0; seed < 100; ++seed) {
    const GeneralProblem problem = testing::small_general_problem(seed);
    const ReducedProblem instance(problem);
    IteratedSearch search(instance, dispatch(instance).sequences(), seed);
    search.run(1'000'000);
    EXPECT_EQ(checked_cost({instance, search.best()}), search.best_cost());
    reached += search.best_cost() * instance.cost_unit == testing::general_optimum(problem) ? 1 : 0;
  }
  EXPECT_GE(reached, 97);
}

TEST(IteratedSearch, GainsAndKeepsItsCostTrueOnLongMachinesThatNeverIdle) {
  int gains = 0;
  for (std::uint32_t seed = 0; seed < 6; ++seed) {
    testing::Random random(seed);
    const std::uint32_t machines = 1 + seed % 2;
    std::vector<GeneralJob> jobs;
    while (jobs.size() < 300)
      jobs.push_back({random(1, 100), 0, random(0, 10), random(0, 10'000 / machines)});
    const ReducedProblem instance(GeneralProblem(jobs, machines));
    IteratedSearch search(instance, dispatch(instance).sequences(), seed);
    ASSERT_TRUE(search.descend(kCostLimit));
    const Cost first_optimum = search.best_cost();
    EXPECT_LT(first_optimum, dispatch(instance).cost());
    search.run(10'000'000);
    EXPECT_EQ(checked_cost({instance, search.best()}), search.best_cost());
    EXPECT_LE(search.best_cost(), first_optimum);
    gains += search.best_cost() < first_optimum ? 1 : 0;
  }
  EXPECT_GE(gains, 4);
}

TEST(Recombine, AddsUpGainsInDifferentPlaces) {
  const ReducedProblem instance(
      GeneralProblem({{1, 0, 1, 1}, {1, 0, 1, 2}, {1, 0, 1, 3}, {1, 0, 1, 4}}));
  const Timetable both = recombine({instance, {{0, 1, 3, 2}}}, {instance, {{1, 0, 2, 3}}});
  EXPECT_EQ(both.sequences(), (Sequences{{0, 1, 2, 3}}));
}

TEST(Recombine, IsNeverWorseThanItsBaseAndOftenBetter) {
  int gains = 0;
  for (std::uint32_t seed = 0; seed < 60; ++seed) {
    const ReducedProblem instance(mixed_problem(seed, 40));
    const auto searched = [&](std::uint64_t own_seed) {
      IteratedSearch search(instance, dispatch(instance).sequences(), own_seed);
      search.run(200'000);
      return Timetable(instance, search.best());
    };
    const Timetable base = searched(1);
    const Cost cost = checked_cost(recombine(base, searched(2)));
    EXPECT_LE(cost, base.cost()) << "seed " << seed;
    gains += cost < base.cost() ? 1 : 0;
  }
  EXPECT_GE(gains, 10);
}

}  // namespace
}  // namespace mega::search
