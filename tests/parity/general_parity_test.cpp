// The parity suite for the general problem.

#include <gmock/gmock.h>

#include "backends/backend_factory.hpp"
#include "mega/evaluator.hpp"
#include "mega/general_solve.hpp"
#include "parity/subject.hpp"
#include "support/general_families.hpp"
#include "support/plant_families.hpp"
#include "support/refusal.hpp"

namespace mega::testing {
namespace {

class GeneralParity : public ::testing::TestWithParam<Subject> {
 protected:
  void SetUp() override {
    if (GetParam().hardware.backend == Backend::kCuda && cuda_device_count() == 0) {
      GTEST_SKIP() << "no usable GPU";
    }
    GetParam().prepare();
  }

  /// Random rows, and then rows in order of due date, which have idle time. Returns a cost.
  static Cost expect_same_evaluation(const GeneralProblem& problem, std::size_t count,
                                     bool sorts = true) {
    SCOPED_TRACE(::testing::Message()
                 << problem.size() << " jobs, " << problem.machines() << " machines");
    const std::size_t length = problem.row_length();
    std::vector<Gene> rows = random_rows(length, count, length);
    for (Gene* first = &rows[count / 2 * length]; first < rows.data() + rows.size();) {
      Gene* const row_end = first + (length - (first - rows.data()) % length);
      Gene* const end =
          std::find_if(first, row_end, [&](Gene job) { return job >= problem.size(); });
      std::ranges::stable_sort(first, end, {}, [&](Gene job) { return problem.jobs()[job].due; });
      first = end == row_end ? end : end + 1;
    }
    const auto on = [&](const Hardware& hardware) {
      std::tuple out{rows, std::vector<Cost>(count), std::vector<Time>(count)};
      auto& [sorted, costs, starts] = out;
      Evaluator::general(problem, hardware, {sorts}).evaluate(rows, sorted, costs, starts);
      return out;
    };
    const auto got = on(GetParam().hardware);
    EXPECT_EQ(got, on({Backend::kReference}));
    return std::get<1>(got).front();
  }

  static void expect_same_run(const GeneralProblem& problem, GaOptions ga) {
    SCOPED_TRACE(::testing::Message()
                 << problem.size() << " jobs, " << problem.machines() << " machines");
    ga.mutation_rate = 0.4;
    const GeneralSolution want =
        solve_general(problem, {.hardware = {Backend::kReference}, .ga = ga});
    for (const Validate validate : {Validate::kAll, Validate::kBest}) {
      const GeneralSolution got =
          solve_general(problem, {.hardware = GetParam().hardware, .ga = ga, .validate = validate});
      EXPECT_EQ(got.platform.backend, GetParam().hardware.backend);
      EXPECT_EQ(got.population_digest, want.population_digest);
      EXPECT_EQ(got.assignments, want.assignments);
      EXPECT_EQ(got.evaluations, want.evaluations);
    }
  }
};

TEST_P(GeneralParity, MachinesWindowsAndReleaseTimes) {
  unsigned seed = 0;
  for (const std::uint32_t machines : {1, 2, 5, 64}) {
    for (const std::size_t n : {1, 2, 9, 40}) {
      for (unsigned kind = 0; kind < 5; ++kind) {
        const GeneralFamily family{n, machines, kind % 2 == 1, kind >= 2, kind == 0 ? 3 : 100};
        expect_same_evaluation(family.problem(++seed), 35, kind < 4);
      }
    }
  }
}

TEST_P(GeneralParity, LongRowsAndMoreRowsThanThreads) {
  for (const std::uint32_t machines : {1, 2}) {
    expect_same_evaluation(GeneralFamily{1100, machines, true, machines == 2}.problem(1), 10);
  }
  expect_same_evaluation(GeneralFamily{4, 2}.problem(1), 2500);
  expect_same_evaluation(generate_general_problem({.n = 4, .machines = 2, .families = 2}, 1), 600);
}

TEST_P(GeneralParity, CostsAroundTheLimitOfAVectorLane) {
  for (const Rate rate : {1 << 15, 1 << 16, 1 << 17, 1 << 18, 1 << 19}) {
    expect_same_evaluation(GeneralFamily{60, 2, true, true, 100, rate - 3, rate}.problem(1), 20);
  }
  expect_same_evaluation(GeneralFamily{30, 3, true, true, 1 << 25, 0, 1}.problem(1), 20);
}

TEST_P(GeneralParity, WeightedTardiness) {
  for (const bool releases : {false, true}) {
    std::vector<GeneralJob> jobs = GeneralFamily{40, 1, false, releases}.problem(1).jobs();
    for (GeneralJob& job : jobs) job.alpha = 0;
    for (const std::uint32_t machines : {1, 3})
      expect_same_evaluation(GeneralProblem(jobs, machines), 20);
  }
}

TEST_P(GeneralParity, CostsPast32Bits) {
  for (const Time most : {Time{1} << 26, Time{1} << 40}) {
    const GeneralProblem problem = GeneralFamily{20, 2, true, true, most, 0, 5000}.problem(1);
    EXPECT_GT(expect_same_evaluation(problem, 10), Cost{1} << 32);
    expect_same_run(problem, {.population = 20, .generations = 2});
  }
  expect_same_evaluation(GeneralFamily{20, 1, false, false, 100, 0, (Rate{1} << 31) - 1}.problem(1),
                         10);
}

TEST_P(GeneralParity, ARowThatIsNoPermutationIsNamed) {
  Evaluator evaluator = Evaluator::general(GeneralFamily{3, 2}.problem(1), GetParam().hardware);
  for (const std::int64_t wrong : {0, 4, 65'539}) {
    const std::vector<std::int64_t> rows{3, 2, 1, 0, 0, 1, 2, wrong};
    std::vector<Gene> sorted(8);
    std::vector<Cost> costs(2);
    std::vector<Time> starts(2);
    EXPECT_THAT([&] { evaluator.evaluate(rows, sorted, costs, starts); }, refuses("row 1"));
  }
}

TEST_P(GeneralParity, WholeRuns) {
  for (const std::uint32_t machines : {1, 2, 3, 64}) {
    expect_same_run(GeneralFamily{14, machines, true, machines % 2 == 1}.problem(2),
                    {.population = 45, .generations = 5});
  }
  const GeneralProblem problem = GeneralFamily{10, 2}.problem(3);
  expect_same_run(problem,
                  {.population = 30, .generations = 5, .islands = 3, .migration_interval = 2});
  expect_same_run(
      problem,
      {.population = 9, .generations = 3, .duplicates = Duplicates::kKeep, .rules = {false}});
  expect_same_run(problem, {.population = 1100, .generations = 1});
  expect_same_run(GeneralFamily{1, 3}.problem(1), {.population = 4, .generations = 2});
  expect_same_run(GeneralFamily{1100, 2}.problem(1), {.population = 2, .generations = 1});
}

TEST_P(GeneralParity, PlantsWithEveryMixOfFeatures) {
  for (std::uint32_t seed = 0; seed < 60; ++seed)
    expect_same_evaluation(mixed_plant(seed, 1 + seed % 25, 1 + seed % 4), 20, seed % 7 != 0);
  expect_same_evaluation(mixed_plant(1, 20, 2, Time{1} << 40), 10);
  expect_same_evaluation(generate_general_problem({1100, 2, true, true, true, 5, true}, 1), 4);
}

TEST_P(GeneralParity, WholeRunsOfPlants) {
  for (std::uint32_t seed = 0; seed < 12; ++seed)
    expect_same_run(mixed_plant(seed, 12, 1 + seed % 4), {.population = 20, .generations = 3});
  expect_same_run(generate_general_problem({15, 4, true, true, true, 3, true}, 1),
                  {.population = 30, .generations = 5, .islands = 3, .migration_interval = 2});
}

INSTANTIATE_TEST_SUITE_P(On, GeneralParity, ::testing::ValuesIn(subjects()),
                         [](const auto& test) { return test.param.name; });

}  // namespace
}  // namespace mega::testing
