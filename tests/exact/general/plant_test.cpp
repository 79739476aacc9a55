// What is proven of problems with machines that differ, set-ups and hard limits.

#include <gmock/gmock.h>

#include <numeric>

#include "exact/general/proofs/conflict.hpp"
#include "exact/general/proofs/sublimation.hpp"
#include "exact/general/relaxations/coarse_problem.hpp"
#include "exact/general/solver.hpp"
#include "model/checker.hpp"
#include "support/plant_brute_force.hpp"
#include "support/plant_families.hpp"

namespace mega::testing {
namespace {

/// Each job on the first machine that allows it.
std::vector<Assignment> poor_schedule(const GeneralProblem& problem) {
  Sequences sequences(problem.machines());
  for (JobIndex job = 0; job < problem.size(); ++job) {
    std::uint32_t machine = 0;
    while (!problem.allows(machine, job)) ++machine;
    sequences[machine].push_back(job);
  }
  return problem.best_timing(row_of(problem, sequences));
}

GeneralProblem with_jobs(const GeneralProblem& problem, std::vector<GeneralJob> jobs) {
  std::vector<Machine> machines(problem.machines());
  for (std::uint32_t m = 0; m < problem.machines(); ++m) machines[m] = problem.machine(m);
  return {std::move(jobs), std::move(machines), problem.setup_tables()};
}

GeneralProblem shuffled(const GeneralProblem& problem, std::uint64_t seed) {
  const auto order = random_rows(problem.size(), 1, seed);
  std::vector<GeneralJob> jobs;
  jobs.reserve(order.size());
  for (const JobIndex job : order) jobs.push_back(problem.jobs()[job]);
  std::vector<Machine> machines;
  for (const std::uint32_t m : random_rows(problem.machines(), 1, seed)) {
    Machine& machine = machines.emplace_back(problem.machine(m));
    for (std::size_t j = 0; j < machine.p.size(); ++j)
      machine.p[j] = problem.machine(m).p[order[j]];
  }
  return {std::move(jobs), std::move(machines), problem.setup_tables()};
}

GeneralSolution solve_exactly(const GeneralProblem& problem, unsigned threads = 1,
                              std::uint64_t seed = 1) {
  return solve_general(
      problem, {.algorithm = Algorithm::kExact, .hardware = {.threads = threads}, .seed = seed});
}

TEST(PlantBound, IsValidAndWorthHaving) {
  Cost bounds = 0;
  Cost optima = 0;
  for (std::uint32_t seed = 0; seed < 1500; ++seed) {
    const GeneralProblem problem = small_plant(seed);
    const auto [miss, cost] = plant_optimum(problem);
    if (miss > 0) continue;
    const Cost bound = exact::general::lower_bound(problem);
    ASSERT_LE(bound, cost) << "seed " << seed;
    bounds += bound;
    optima += cost;
  }
  EXPECT_GT(bounds, optima / 2);
}

TEST(Conflict, IsFoundJustWhenThereIsNoScheduleAndItsJobsAloneHaveNone) {
  int conflicts = 0;
  for (std::uint32_t seed = 0; seed < 2500; ++seed) {
    const GeneralProblem problem = small_plant(seed);
    const std::vector<JobIndex> conflict =
        exact::general::find_conflict(problem, poor_schedule(problem));
    ASSERT_EQ(conflict.empty(), plant_optimum(problem).first == 0) << "seed " << seed;
    if (conflict.empty()) continue;
    ++conflicts;
    std::vector<GeneralJob> jobs = problem.jobs();
    for (JobIndex job = 0; job < jobs.size(); ++job) {
      if (std::ranges::count(conflict, job) == 0) jobs[job].latest_end = kNoLatestEnd;
    }
    ASSERT_GT(plant_optimum(with_jobs(problem, jobs)).first, 0) << "seed " << seed;
  }
  EXPECT_GT(conflicts, 40);
}

TEST(PlantSolver, ProvesTheOptimumOfFewJobsOrThatThereIsNoSchedule) {
  for (std::uint32_t seed = 0; seed < 168; ++seed) {
    // Every eighth has no schedule.
    std::uint64_t number = seed;
    while (seed % 8 == 0 && plant_optimum(small_plant(number)).first == 0) number += 169;
    const GeneralProblem problem = small_plant(number);
    const auto [miss, cost] = plant_optimum(problem);
    const GeneralSolution solution = solve_exactly(problem, 1 + seed % 2);
    ASSERT_EQ(MissAndCost(solution.miss, solution.schedule.cost), MissAndCost(miss, cost))
        << "seed " << number;
    ASSERT_EQ(solution.conflict.empty(), miss == 0) << "seed " << number;
    ASSERT_EQ(solution.optimal(), miss == 0) << "seed " << number;
    ASSERT_EQ(solution.stop_reason == StopReason::kProven, miss == 0);
    ASSERT_LE(solution.lower_bound, cost);
  }
}

// Only the program over subsets can prove these, and it has its bounds from a coarse grid.
TEST(PlantSolver, ProvesTwelveJobsInAnyUnit) {
  for (std::uint32_t seed = 0; seed < 12; ++seed) {
    const GeneralProblem problem =
        mixed_plant(seed, 12, 1 + seed % 4, seed % 2 == 0 ? 100'000 : 10'000'000'000);
    const GeneralSolution solution = solve_exactly(problem);
    ASSERT_TRUE(solution.optimal() || !solution.conflict.empty()) << "seed " << seed;
    const GeneralSolution again = solve_exactly(shuffled(problem, seed), 1, 2);
    ASSERT_EQ(again.optimal(), solution.optimal()) << "seed " << seed;
    if (solution.optimal()) {
      ASSERT_EQ(again.schedule.cost, solution.schedule.cost) << "seed " << seed;
    }
  }
}

TEST(PlantSolver, AProofGivesTheSameCostInAnyOrderAndTheSameScheduleOnAnyThreads) {
  for (std::uint32_t seed = 0; seed < 16; ++seed) {
    SCOPED_TRACE(seed);
    const GeneralProblem problem = mixed_plant(seed, 14 + seed % 8, 1 + seed % 4, 12);
    const GeneralSolution solution = solve_exactly(problem);
    ASSERT_TRUE(solution.optimal() || !solution.conflict.empty());
    if (!solution.optimal()) continue;
    EXPECT_EQ(solve_exactly(problem, 3).schedule.sequence, solution.schedule.sequence);
    const GeneralSolution again = solve_exactly(shuffled(problem, seed), 1, 2);
    EXPECT_EQ(std::pair(again.lower_bound, again.schedule.cost),
              std::pair(solution.lower_bound, solution.lower_bound));
  }
}

// Each of 16 jobs needs a set-up of 5 after any but one other. Those cheap ones form two cycles, so
// one dear one is left, and no count of the least set-ups shows it.
TEST(PlantSolver, ProvesThatMoreJobsThanAnyConflictHaveNoSchedule) {
  constexpr std::uint32_t kJobs = 16;
  SetupTable table{kJobs, std::vector<Time>(std::size_t{kJobs} * kJobs, 5)};
  std::vector<GeneralJob> jobs;
  for (std::uint32_t j = 0; j < kJobs; ++j) {
    table.time[j * kJobs + (j + 2) % kJobs] = 0;
    jobs.push_back({1, 0, 1, 0, 0, 0, kJobs + 4, j});
  }
  const GeneralSolution solution = solve_exactly({jobs, {Machine{}}, {table}});
  EXPECT_EQ(solution.miss, 1);
  EXPECT_THAT(solution.conflict, ::testing::SizeIs(kJobs));
}

// The latest ends are the ends of a schedule without needless idle time, so they leave no slack.
TEST(Conflict, IsNeverFoundInALargerProblemThatHasASchedule) {
  for (std::uint32_t seed = 0; seed < 150; ++seed) {
    const GeneralProblem loose = mixed_plant(seed, 13 + seed % 20, 1 + seed % 3);
    std::vector<GeneralJob> jobs = loose.jobs();
    for (GeneralJob& job : jobs) job.alpha = 0;
    Sequences sequences(loose.machines());
    for (const JobIndex job : random_rows(jobs.size(), 1, seed))
      sequences[loose.allows(0, job) && job % 2 == 0 ? 0 : job % loose.machines()].push_back(job);
    const GeneralProblem eager = with_jobs(loose, jobs);
    for (const ScheduledJob& one :
         scheduled_jobs(eager, eager.best_timing(row_of(eager, sequences))))
      jobs[one.job].latest_end = one.job % 4 < seed % 4 ? kNoLatestEnd : one.end;
    const GeneralProblem tight = with_jobs(loose, jobs);
    ASSERT_THAT(exact::general::find_conflict(tight, poor_schedule(tight)), ::testing::IsEmpty())
        << "seed " << seed;
  }
}

TEST(Conflict, NamesFewJobsAmongManyOrAnOverload) {
  std::vector<GeneralJob> jobs(40, {10, 1, 1, 500});
  for (const JobIndex job : {3, 17, 21}) jobs[job] = {10, 1, 1, 115, 115, 100, 119};
  const GeneralProblem three_for_two(jobs, 2);
  EXPECT_THAT(exact::general::find_conflict(three_for_two, poor_schedule(three_for_two)),
              ::testing::ElementsAre(3, 17, 21));

  for (JobIndex job = 0; job < 30; ++job) jobs[job] = {10, 1, 1, 115, 115, 100, 249};
  const GeneralProblem overloaded(jobs, 2);
  EXPECT_THAT(exact::general::find_conflict(overloaded, poor_schedule(overloaded)),
              ::testing::SizeIs(30));
}

TEST(Support, EachMethodRefusesAFeatureThatItDoesNotKnow) {
  using namespace exact::general;
  const GeneralProblem plant({{4, 1, 1, 3, 3, 0, 9}, {2, 1, 1, 5}});
  const ReducedProblem reduced(plant);
  EXPECT_THROW(CapacityRelaxation(reduced, 1), std::logic_error);
  EXPECT_THROW(Dominance{reduced}, std::logic_error);
  EXPECT_THROW(path_model(reduced, 1), std::logic_error);
  EXPECT_THROW(CoarseProblem(reduced, 2, 1), std::logic_error);
  EXPECT_THROW(search::Timetable(reduced, {{0, 1}}), std::logic_error);
  EXPECT_THROW(timing::IdenticalMachines<Time>::Tables{plant}, std::logic_error);
  const PathModel two_machines = path_model({reduced.jobs, 2}, 1);
  EXPECT_THROW(sublimate(Network(two_machines), {}, {two_machines.fixed_point, {}}, 0, {}),
               std::logic_error);
}

TEST(PlantSolver, KeepsItsBestScheduleWhenTheSearchRunsOutOfMemory) {
  Cost reported = kCostLimit;
  const GeneralSolution solution = exact::general::solve(
      generate_general_problem({.n = 60, .machines = 2, .machines_differ = true}, 1), {}, Stopper(),
      [&](const Progress& progress) {
        if (std::exchange(reported, progress.best) == kCostLimit) throw std::bad_alloc();
      });
  EXPECT_EQ(solution.stop_reason, StopReason::kMemory);
  EXPECT_EQ(solution.schedule.cost, reported);
}

}  // namespace
}  // namespace mega::testing
