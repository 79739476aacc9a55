#include <gmock/gmock.h>

#include "mega/evaluator.hpp"
#include "mega/general_solve.hpp"
#include "support/general_families.hpp"
#include "support/refusal.hpp"
#include "timing/definition.hpp"

namespace mega::testing {
namespace {

/// Tries every end for every job. Returns the earliest of the cheapest timings.
std::vector<Time> ends_by_search(const GeneralProblem& problem, const Sequence& sequence,
                                 Time horizon) {
  // least[i][t]: the least cost of the first i jobs, all done by t.
  std::vector<std::vector<Cost>> least{std::vector<Cost>(horizon + 1, 0)};
  for (const JobIndex index : sequence) {
    const GeneralJob& job = problem.jobs()[index];
    std::vector<Cost> next(horizon + 1, kCostLimit);
    for (Time end = job.release + job.p; end <= horizon; ++end) {
      const Cost own = job.alpha * std::max<Time>(job.due_from - end, 0) +
                       job.beta * std::max<Time>(end - job.due, 0);
      next[end] = std::min(next[end - 1], least.back()[end - job.p] + own);
    }
    least.push_back(next);
  }
  std::vector<Time> ends(sequence.size());
  for (std::size_t i = sequence.size(); i > 0; --i) {
    while (least[i][horizon - 1] == least[i][horizon]) --horizon;
    ends[i - 1] = horizon;
    horizon -= problem.jobs()[sequence[i - 1]].p;
  }
  return ends;
}

TEST(BestTiming, EqualsASearchOverAllTimes) {
  for (std::uint64_t seed = 0; seed < 2000; ++seed) {
    const GeneralProblem problem =
        GeneralFamily{1 + seed % 9, 1, seed % 2 == 0, seed % 4 < 2, 8, 0, 4}.problem(seed);
    Sequence sequence(problem.size());
    std::iota(sequence.begin(), sequence.end(), 0);
    if (seed % 5 < 3) {
      std::ranges::stable_sort(sequence, {}, [&](JobIndex job) { return problem.jobs()[job].due; });
    }
    ASSERT_EQ(timing::best_ends(problem, 0, sequence), ends_by_search(problem, sequence, 200))
        << "seed " << seed;
  }
}

GeneralProblem three_jobs() {
  return GeneralProblem({{4, 1, 5, 10}, {3, 2, 1, 11}, {5, 1, 2, 6, 4, 3}}, 3);
}

TEST(BestTiming, ListsJobsByStartAndLeavesAMachineEmpty) {
  const std::vector<Assignment> timing =
      three_jobs().best_timing(std::vector<JobIndex>{0, 1, 4, 3, 2});
  EXPECT_THAT(timing, ::testing::ElementsAre(Assignment{2, 2, 3}, Assignment{0, 0, 4},
                                             Assignment{1, 0, 8}));
  EXPECT_EQ(three_jobs().cost_of(timing), 2 * 2 + 2);
  EXPECT_THAT([] { return three_jobs().best_timing(std::vector<JobIndex>{0, 1, 2}); },
              refuses("missing"));
}

TEST(GeneralCost, NamesWhatIsInfeasible) {
  const auto with_third = [](Assignment third) {
    return
        [=] { return three_jobs().cost_of(std::vector<Assignment>{{0, 0, 6}, {1, 1, 0}, third}); };
  };
  EXPECT_NO_THROW(with_third({2, 1, 3})());
  EXPECT_THAT(with_third({2, 0, 9}), refuses("job 2 starts at 9 on machine 0, while job 0 is"));
  EXPECT_THAT(with_third({2, 2, 2}), refuses("job 2 starts at 2, before its release at 3"));
  EXPECT_THAT(with_third({2, 3, 3}), refuses("no machine 3"));
  EXPECT_THAT(with_third({1, 2, 3}), refuses("job 1 is repeated and job 2 is missing"));
  EXPECT_THAT(with_third({2, 2, std::numeric_limits<Time>::max()}), refuses("64 bits"));
}

TEST(GeneralProblem, RefusesByName) {
  const auto making = [](GeneralJob job, std::uint32_t machines = 1) {
    return [=] { return GeneralProblem({{1, 1, 1, 1}, job}, machines); };
  };
  EXPECT_THAT(making({0, 1, 1, 5}), refuses("job 2: p must be above 0"));
  EXPECT_THAT(making({1, 1, 1, 5, 6}), refuses("job 2: due_from is after due"));
  EXPECT_THAT(making({1, 1, 1, 5, 5, -1}), refuses("job 2: release is negative"));
  EXPECT_THAT(making({1, 1, 1, Time{1} << 61}), refuses("2^62"));
  for (const std::uint32_t machines : {0U, kMaxMachines + 1}) {
    EXPECT_THAT(making({1, 1, 1, 5}, machines), refuses("machines must be from 1 to 4096"));
  }
  EXPECT_THAT([] { Evaluator::general(GeneralFamily{kMaxGenes, 2}.problem(1)); },
              refuses("need 65536"));
  EXPECT_THAT([] { Evaluator::general(three_jobs(), {}, {true, StartRule::kMean}); },
              refuses("start rules"));
}

TEST(GeneralEvaluation, NeverCostsMoreThanTheRowAsItStandsAndMostlyLess) {
  int gains = 0;
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    const GeneralProblem problem =
        GeneralFamily{2 + seed % 30, 1 + seed % 4, true, seed % 3 == 0}.problem(seed);
    const auto cost_of_row = [&](const std::vector<Gene>& row) {
      return problem.cost_of(problem.best_timing(Sequence(row.begin(), row.end())));
    };
    const std::vector<Gene> given = random_rows(problem.row_length(), 1, seed);
    for (const bool sorts : {false, true}) {
      std::vector<Gene> row = given;
      Cost cost = 0;
      Time start = 0;
      Evaluator::general(problem, {Backend::kReference}, {sorts})
          .evaluate(row, row, {&cost, 1}, {&start, 1});
      EXPECT_EQ(cost, cost_of_row(row));
      EXPECT_LE(cost, cost_of_row(given));
      EXPECT_TRUE(sorts || row == given);
      gains += cost < cost_of_row(given) ? 1 : 0;
    }
  }
  EXPECT_GT(gains, 150);
}

TEST(SolveGeneral, FindsTheBestOfAllRowsOnSmallProblems) {
  for (std::uint32_t seed = 0; seed < 12; ++seed) {
    const GeneralProblem problem =
        GeneralFamily{5, 1 + seed % 3, true, seed % 2 == 0}.problem(seed);
    Sequence row(problem.row_length());
    std::iota(row.begin(), row.end(), 0);
    Cost least = kCostLimit;
    do {
      least = std::min(least, problem.cost_of(problem.best_timing(row)));
    } while (std::next_permutation(row.begin(), row.end()));

    const GeneralSolution solution = solve_general(problem);
    EXPECT_EQ(solution.schedule.cost, least) << "seed " << seed;
    EXPECT_EQ(problem.cost_of(solution.assignments), least);
  }
}

TEST(SolveGeneral, OneMachineAndOneDateIsThePapersProblem) {
  const Problem common(benchmark_jobs(20, 1), 130);
  std::vector<GeneralJob> jobs;
  for (const Job& job : common.jobs()) jobs.push_back({job.p, job.alpha, job.beta, 130});
  const GeneralProblem same(jobs);
  const Options options{.ga = {.generations = 5}};
  const GeneralSolution solution = solve_general(same, options);
  EXPECT_EQ(solution.population_digest, solve(common, options).population_digest);
  EXPECT_EQ(same.cost_of(solution.assignments), solution.schedule.cost);
  EXPECT_TRUE(solve_general(same, {.algorithm = Algorithm::kExact}).optimal());
}

}  // namespace
}  // namespace mega::testing
