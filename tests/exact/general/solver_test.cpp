#include "exact/general/solver.hpp"

#include <gmock/gmock.h>

#include <numeric>
#include <thread>

#include "mega/general_solve.hpp"
#include "support/general_brute_force.hpp"

namespace mega::testing {
namespace {

Solution prove(const GeneralProblem& problem, const exact::general::Resources& resources = {}) {
  Solution solution = exact::general::solve(problem, resources, Stopper());
  EXPECT_EQ(problem.cost_of(problem.best_timing(solution.schedule.sequence)),
            solution.schedule.cost);
  return solution;
}

/// In finer units. With `jitter`, no common factor is left.
GeneralProblem in_finer_units(const GeneralProblem& problem, Time time_factor, Rate rate_factor,
                              bool jitter) {
  Random random(problem.size());
  const auto finer = [&](std::int64_t value, std::int64_t factor) {
    return value * factor + (jitter && value > 0 ? random(0, factor - 1) : 0);
  };
  std::vector<GeneralJob> jobs;
  for (const GeneralJob& job : problem.jobs()) {
    const Time due = finer(job.due, time_factor);
    jobs.push_back({finer(job.p, time_factor), finer(job.alpha, rate_factor),
                    finer(job.beta, rate_factor), due,
                    std::max<Time>(due - (job.due - job.due_from) * time_factor, 0),
                    finer(job.release, time_factor)});
  }
  return GeneralProblem(jobs, problem.machines());
}

/// Two jobs are due where one fits.
GeneralProblem crowded(std::size_t n, std::uint32_t machines, std::uint64_t seed) {
  return GeneralProblem(
      GeneralFamily{n, 2 * machines, seed % 2 == 0, seed % 3 == 0, 20, 1}.problem(seed).jobs(),
      machines);
}

TEST(GeneralExact, AgreesWithBruteForce) {
  for (std::uint32_t seed = 10'000; seed < 13'000; ++seed) {
    const GeneralProblem problem = small_general_problem(seed);
    const Solution solution = prove(problem);
    ASSERT_EQ(solution.schedule.cost, general_optimum(problem)) << "seed " << seed;
    ASSERT_EQ(solution.lower_bound, solution.schedule.cost) << "seed " << seed;
    ASSERT_EQ(solution.stop_reason, StopReason::kProven);
  }
}

TEST(GeneralExact, AgreesWithEveryRowAtTheLargestNumbers) {
  for (std::uint32_t seed = 0; seed < 150; ++seed) {
    const GeneralProblem small =
        GeneralFamily{5, 1 + seed % 2, seed % 3 == 0, seed % 5 == 0, 12}.problem(seed);
    const unsigned time_bits = seed % 4 * 16;
    const GeneralProblem problem =
        in_finer_units(small, Time{1} << time_bits, Rate{1} << (49 - time_bits), true);
    std::vector<JobIndex> row(problem.row_length());
    std::iota(row.begin(), row.end(), 0);
    Cost least = kCostLimit;
    do {
      least = std::min(least, problem.cost_of(problem.best_timing(row)));
    } while (std::next_permutation(row.begin(), row.end()));
    const Solution solution = prove(problem);
    ASSERT_EQ(solution.schedule.cost, least) << "seed " << seed;
    ASSERT_EQ(solution.lower_bound, least) << "seed " << seed;
    ASSERT_LE(exact::general::lower_bound(problem), least) << "seed " << seed;
  }
}

TEST(GeneralExact, AProofGivesOneScheduleOnAnyNumberOfThreads) {
  std::uint64_t nodes = 0;
  for (std::uint32_t seed = 0; seed < 8; ++seed) {
    const GeneralProblem problem = crowded(50, 1 + seed % 4 * 2, seed);
    const Solution alone = prove(problem);
    ASSERT_TRUE(alone.optimal());
    nodes += alone.nodes;
    for (const unsigned threads : {2, 3}) {
      const Solution shared = prove(problem, {threads});
      EXPECT_EQ(shared.schedule.sequence, alone.schedule.sequence) << "seed " << seed;
      EXPECT_EQ(shared.nodes, alone.nodes);
    }
  }
  EXPECT_GT(nodes, 0);
}

TEST(GeneralExact, SecondsTakeTheSameCourseAsMinutes) {
  const GeneralProblem minutes = crowded(30, 2, 1);
  const Solution coarse = prove(minutes);
  const Solution fine = prove(in_finer_units(minutes, 60, 1, false));
  EXPECT_EQ(fine.schedule.sequence, coarse.schedule.sequence);
  EXPECT_EQ(fine.lower_bound, 60 * coarse.schedule.cost);
  EXPECT_EQ(std::pair(fine.evaluations, fine.nodes), std::pair(coarse.evaluations, coarse.nodes));
}

TEST(GeneralExact, ThreeDecimalsGetATightBound) {
  const GeneralProblem problem = in_finer_units(crowded(30, 1, 1), 10'000, 1, true);
  const Solution solution = exact::general::solve(problem, {}, Stopper({.gap = 0.01}));
  EXPECT_EQ(solution.stop_reason, StopReason::kGap);
  EXPECT_GT(relative_gap(solution.schedule.cost, exact::general::lower_bound(problem)), 0.01);
}

TEST(GeneralExact, AStopAtAnyGainLeavesAScheduleAndAValidBound) {
  const GeneralProblem problem = crowded(40, 2, 2);
  const Cost optimum = prove(problem).schedule.cost;
  for (const int gains : {0, 1, 3, 9, 14}) {
    const std::stop_source source;
    if (gains == 0) source.request_stop();
    std::vector<Progress> history;
    const auto caller = std::this_thread::get_id();
    const GeneralSolution solution =
        solve_general(problem, {.algorithm = Algorithm::kExact},
                      {source.get_token(), [&](const Progress& progress) {
                         EXPECT_EQ(std::this_thread::get_id(), caller);
                         history.push_back(progress);
                         if (std::ssize(history) == gains) source.request_stop();
                       }});
    EXPECT_EQ(solution.stop_reason, StopReason::kInterrupted);
    EXPECT_LE(solution.lower_bound, optimum);
    EXPECT_EQ(problem.cost_of(solution.assignments), solution.schedule.cost);
    EXPECT_EQ(history.back().best, solution.schedule.cost);
    EXPECT_TRUE(std::ranges::is_sorted(history, std::greater(), &Progress::best));
    EXPECT_TRUE(std::ranges::is_sorted(history, {}, &Progress::lower_bound));
  }
}

TEST(GeneralExact, WithTooLittleMemoryItSaysSoAndKeepsItsBound) {
  const GeneralProblem problem = crowded(25, 1, 1);
  const Cost optimum = prove(problem).schedule.cost;
  const Solution solution = prove(problem, {1, 8});
  EXPECT_EQ(solution.stop_reason, StopReason::kMemory);
  EXPECT_LT(solution.lower_bound, optimum);
  EXPECT_GT(solution.lower_bound, optimum * 9 / 10);
}

TEST(GeneralExact, ThousandsOfJobsGetAScheduleNearTheirBound) {
  for (const std::uint32_t machines : {1, 8}) {
    const GeneralProblem problem(
        GeneralFamily{2100, 2 * machines, false, false, 100, 1}.problem(1).jobs(), machines);
    const GeneralSolution solution =
        solve_general(problem, {.algorithm = Algorithm::kExact, .stop = {.gap = 0.03}});
    EXPECT_EQ(solution.stop_reason, StopReason::kGap);
  }
}

TEST(GeneralExact, MegaHasTheCapacityBound) {
  const GeneralProblem problem = crowded(40, 2, 1);
  const Cost optimum = prove(problem).schedule.cost;
  const Cost bound = solve_general(problem, {.ga = {.generations = 1}}).lower_bound;
  EXPECT_LE(bound, optimum);
  EXPECT_GT(bound, optimum * 95 / 100);
}

}  // namespace
}  // namespace mega::testing
