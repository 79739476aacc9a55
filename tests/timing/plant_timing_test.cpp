#include <gmock/gmock.h>

#include "backends/backend_factory.hpp"
#include "mega/evaluator.hpp"
#include "mega/general_solve.hpp"
#include "model/checker.hpp"
#include "support/plant_brute_force.hpp"
#include "support/plant_families.hpp"
#include "timing/definition.hpp"

namespace mega::testing {
namespace {

/// Tries every time for every job.
MissAndCost best_of_row(const GeneralProblem& problem, const std::vector<Gene>& row) {
  MissAndCost total;
  std::uint32_t machine = 0;
  for (const Sequence& sequence : split_row<Gene>(problem, row)) {
    std::vector<MissAndCost> done_by = empty_machine(problem, machine);
    std::optional<JobIndex> previous;
    for (const JobIndex job : sequence) {
      done_by = with_job(problem, machine, done_by, std::exchange(previous, job), job);
      if (!problem.allows(machine, job)) total.first += problem.scoring().barred;
    }
    total = total + done_by.back();
    ++machine;
  }
  return total;
}

TEST(PlantTiming, EqualsASearchOverAllTimes) {
  int misses = 0;
  for (std::uint32_t seed = 0; seed < 3000; ++seed) {
    const GeneralProblem problem = mixed_plant(seed, 1 + seed % 11, 1 + seed % 3);
    const std::vector<Gene> row = random_rows(problem.row_length(), 1, seed);
    const std::vector<Assignment> timing = problem.best_timing(Sequence(row.begin(), row.end()));
    const auto [cost, miss] = appraise(problem, timing);
    ASSERT_EQ(MissAndCost(miss, cost), best_of_row(problem, row)) << "seed " << seed;
    ASSERT_EQ(infeasibility(problem, timing).has_value(), miss > 0) << "seed " << seed;
    ASSERT_TRUE(miss > 0 || problem.cost_of(timing) == cost) << "seed " << seed;
    misses += miss > 0 ? 1 : 0;
  }
  EXPECT_THAT(misses, ::testing::AllOf(::testing::Gt(500), ::testing::Lt(2500)));
}

TEST(PlantEvaluation, ScoresItsOwnRowAndIsNeverWorseThanTheGivenOne) {
  int gains = 0;
  for (std::uint32_t seed = 0; seed < 1000; ++seed) {
    const GeneralProblem problem = mixed_plant(seed, 2 + seed % 15, 1 + seed % 3);
    const std::vector<Gene> given = random_rows(problem.row_length(), 1, seed);
    std::vector<Gene> row = given;
    Cost score = 0;
    Time start = 0;
    Evaluator::general(problem, {Backend::kReference}).evaluate(row, row, {&score, 1}, {&start, 1});
    const MissAndCost after = best_of_row(problem, row);
    ASSERT_EQ(score, problem.scoring().score(after.second, after.first)) << "seed " << seed;
    ASSERT_LE(after, best_of_row(problem, given)) << "seed " << seed;
    gains += after < best_of_row(problem, given) ? 1 : 0;
  }
  EXPECT_GT(gains, 400);
}

TEST(PlantMega, NoChildIsOnABarredMachine) {
  const GeneralProblem problem =
      generate_general_problem({.n = 30, .machines = 5, .machines_differ = true}, 1);
  constexpr ga::Range kAll{0, 60};
  const auto population =
      open_reference(problem)->population({.size = kAll.count, .ga = {.mutation_rate = 1}});
  for (std::uint32_t generation = 0; generation < 10; ++generation) {
    population->breed(generation, kAll);
    EXPECT_LT(std::ranges::max(population->read(ga::Group::kChildren, kAll).costs),
              Scoring::kLeastWithMiss);
    population->replace(kAll.count);
  }
}

TEST(PlantMega, FindsTheBestOfSmallProblemsAndSaysWhichHaveNoSchedule) {
  int reached = 0;
  for (std::uint32_t seed = 0; seed < 210; ++seed) {
    const GeneralProblem problem = small_plant(seed);
    const MissAndCost best = plant_optimum(problem);
    const GeneralSolution found = solve_general(
        problem, {.hardware = {Backend::kCpu, 1},
                  .ga = {.population = 200, .generations = 30, .mutation_rate = 0.5}});
    ASSERT_GE(MissAndCost(found.miss, found.schedule.cost), best) << "seed " << seed;
    ASSERT_EQ(found.conflict.empty(), best.first == 0) << "seed " << seed;
    reached += MissAndCost(found.miss, found.schedule.cost) == best ? 1 : 0;
  }
  EXPECT_GT(reached, 195);
}

TEST(PlantMega, AMissIsNeverGoodEnough) {
  const GeneralProblem problem({{5, 1, 1, 5, 5, 0, 4}, {5, 1, 1, 5}});
  const GeneralSolution found =
      solve_general(problem, {.ga = {.generations = 3}, .stop = {.cost = kCostLimit, .gap = 1}});
  EXPECT_EQ(found.stop_reason, StopReason::kGenerations);
  EXPECT_EQ(found.miss, 1);
  EXPECT_FALSE(found.optimal());
}

}  // namespace
}  // namespace mega::testing
