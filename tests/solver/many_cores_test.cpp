// Every path that depends on the number of threads, with more threads than most test machines have.

#include <gmock/gmock.h>

#include <latch>

#include "exact/general/solver.hpp"
#include "mega/evaluator.hpp"
#include "mega/general_solve.hpp"
#include "solver/replanning.hpp"
#include "support/busy_machines.hpp"
#include "support/plant_families.hpp"
#include "support/simulated_cores.hpp"
#include "system/for_each.hpp"

namespace mega::testing {
namespace {

class ManyCores : public ::testing::TestWithParam<unsigned> {
 protected:
  /// Runs on all the simulated cores and on one, expects one result, and returns the first.
  static GeneralSolution as_on_one_thread(const GeneralProblem& problem, Options options) {
    options.hardware = {Backend::kCpu};
    GeneralSolution many = solve_general(problem, options);
    options.hardware.threads = 1;
    const GeneralSolution one = solve_general(problem, options);
    EXPECT_EQ(many.population_digest, one.population_digest);
    EXPECT_EQ(many.schedule.cost, one.schedule.cost);
    EXPECT_EQ(many.lower_bound, one.lower_bound);
    return many;
  }

  static Options exact_for(double seconds) {
    return {
        .algorithm = Algorithm::kExact, .hardware = {Backend::kCpu}, .stop = {.seconds = seconds}};
  }

 private:
  SimulatedCores cores_{std::to_string(GetParam())};
};

INSTANTIATE_TEST_SUITE_P(, ManyCores, ::testing::Values(3, 4, 8, 16, 64),
                         ::testing::PrintToStringParamName());

// With fewer threads than tasks this would never end.
TEST_P(ManyCores, ALoopRunsOnAllOfThem) {
  std::latch all_have_begun(GetParam());
  std::vector<int> calls(GetParam());
  loop_on(GetParam())(GetParam(), [&](std::size_t k) {
    all_have_begun.arrive_and_wait();
    ++calls[k];
  });
  EXPECT_THAT(calls, ::testing::Each(1));
}

TEST_P(ManyCores, MegaKeepsItsDigest) {
  const GeneralProblem paper(Problem(benchmark_jobs(12, 1), 70));
  for (const std::uint32_t islands : {1, 5}) {
    const GaOptions ga{.population = 500 * GetParam(),
                       .generations = 2,
                       .islands = islands,
                       .migration_interval = 1};
    const unsigned threads = as_on_one_thread(paper, {.ga = ga}).platform.threads;
    EXPECT_GE(threads, GetParam() * 3 / 5);
    EXPECT_LE(threads, GetParam());
  }
  const GaOptions ga{.population = 300 * GetParam(), .generations = 1};
  EXPECT_EQ(as_on_one_thread(mixed_plant(1, 10, 2), {.ga = ga}).platform.threads, GetParam());
}

TEST_P(ManyCores, TheEvaluatorGivesTheSameCosts) {
  const Problem problem(benchmark_jobs(100, 1), 600);
  const std::size_t count = 300 * std::size_t{GetParam()};
  const auto rows = random_rows(problem.size(), count, 1);
  const auto costs_on = [&](unsigned threads) {
    Evaluator evaluator(problem, {Backend::kCpu, threads});
    std::vector<Gene> sorted(rows.size());
    std::vector<Cost> costs(count);
    std::vector<Time> starts(count);
    evaluator.evaluate(rows, sorted, costs, starts);
    EXPECT_EQ(evaluator.platform().threads, threads);
    return costs;
  };
  EXPECT_EQ(costs_on(GetParam()), costs_on(1));
}

TEST_P(ManyCores, TheMemeticSearchKeepsItsDigest) {
  const Options options{
      .algorithm = Algorithm::kMemetic,
      .ga = {.population = 3, .generations = 1, .stretches = (GetParam() + 1) / 2}};
  EXPECT_EQ(as_on_one_thread(busy_plant(130), options).platform.threads, GetParam());
}

TEST_P(ManyCores, ProofsGiveTheSameOptimum) {
  for (const GeneralRecipe& recipe :
       {GeneralRecipe{.n = 25},
        {.n = 20, .machines = 3},
        {.n = 14, .machines = 4, .machines_differ = true, .families = 3}}) {
    const GeneralProblem problem = generate_general_problem(recipe, 1);
    EXPECT_TRUE(as_on_one_thread(problem, {.algorithm = Algorithm::kExact}).optimal());
  }
}

TEST_P(ManyCores, SolveGivesACheckedScheduleAtATimeLimit) {
  // These reach the workers on one schedule, the main search beside a bound, the recombined
  // members, and the iterated search on one machine and on several.
  std::vector<GeneralJob> tardy = generate_general_problem({.n = 500, .machines = 5}, 1).jobs();
  for (GeneralJob& job : tardy) job = {job.p, 0, job.beta, job.due / 2};
  for (const GeneralProblem& problem :
       {busy_plant(400), busy_machines(300, Dates::kByTheDay), busy_plant(60),
        generate_general_problem({.n = 500}, 1), GeneralProblem(tardy, 5)}) {
    const GeneralSolution solution = solve_general(problem, exact_for(0.4));
    EXPECT_EQ(solution.platform.threads, GetParam());
    EXPECT_EQ(solution.stop_reason,
              solution.optimal() ? StopReason::kProven : StopReason::kSeconds);
    EXPECT_EQ(problem.cost_of(solution.assignments), solution.schedule.cost);
  }
}

TEST_P(ManyCores, PlanningAgainIsNoWorseThanTheEarlierPlan) {
  const GeneralProblem problem = busy_plant(200);
  const GeneralSolution earlier = solve_general(problem, exact_for(0.1));
  const GeneralSolution again = solve_again(
      problem, split_row<JobIndex>(problem, earlier.schedule.sequence), exact_for(0.4), {});
  EXPECT_EQ(again.platform.threads, GetParam());
  EXPECT_LE(problem.cost_of(again.assignments), earlier.schedule.cost);
}

TEST_P(ManyCores, SolveTakesNoMoreThreadsThanTheMemoryHasRoomFor) {
  const GeneralProblem problem = busy_plant(1000);
  const auto threads_with = [&](double bytes) {
    return exact::general::solve(problem, {GetParam(), bytes}, Stopper({.seconds = 0}))
        .platform.threads;
  };
  EXPECT_EQ(threads_with(1e9), GetParam());
  EXPECT_EQ(threads_with(4e6), 2);
}

}  // namespace
}  // namespace mega::testing
