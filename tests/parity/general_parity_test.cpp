// The parity suite for a due date for each job, release times and parallel machines.

#include <gmock/gmock.h>

#include "backends/backend_factory.hpp"
#include "mega/dated_solve.hpp"
#include "mega/evaluator.hpp"
#include "parity/subject.hpp"
#include "support/general_families.hpp"
#include "support/refusal.hpp"

namespace mega::testing {
namespace {

class DatedParity : public ::testing::TestWithParam<Subject> {
 protected:
  void SetUp() override {
    if (GetParam().hardware.backend == Backend::kCuda && cuda_device_count() == 0) {
      GTEST_SKIP() << "no usable GPU";
    }
    GetParam().prepare();
  }

  /// Random rows, and then rows in order of due date, which have idle time. Returns a cost.
  static Cost expect_same_evaluation(const DatedProblem& problem, std::size_t count,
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
      Evaluator::dated(problem, hardware, {sorts}).evaluate(rows, sorted, costs, starts);
      return out;
    };
    const auto got = on(GetParam().hardware);
    EXPECT_EQ(got, on({Backend::kReference}));
    return std::get<1>(got).front();
  }

  static void expect_same_run(const DatedProblem& problem, GaOptions ga) {
    SCOPED_TRACE(::testing::Message()
                 << problem.size() << " jobs, " << problem.machines() << " machines");
    ga.mutation_rate = 0.4;
    const DatedSolution want = solve_dated(problem, {.hardware = {Backend::kReference}, .ga = ga});
    for (const Validate validate : {Validate::kAll, Validate::kBest}) {
      const DatedSolution got =
          solve_dated(problem, {.hardware = GetParam().hardware, .ga = ga, .validate = validate});
      EXPECT_EQ(got.platform.backend, GetParam().hardware.backend);
      EXPECT_EQ(got.population_digest, want.population_digest);
      EXPECT_EQ(got.assignments, want.assignments);
      EXPECT_EQ(got.evaluations, want.evaluations);
    }
  }
};

TEST_P(DatedParity, MachinesWindowsAndReleaseTimes) {
  unsigned seed = 0;
  for (const std::uint32_t machines : {1, 2, 5, 64}) {
    for (const std::size_t n : {1, 2, 9, 40}) {
      for (unsigned kind = 0; kind < 5; ++kind) {
        const DatedFamily family{n, machines, kind % 2 == 1, kind >= 2, kind == 0 ? 3 : 100};
        expect_same_evaluation(family.problem(++seed), 35, kind < 4);
      }
    }
  }
}

TEST_P(DatedParity, LongRowsAndMoreRowsThanThreads) {
  for (const std::uint32_t machines : {1, 2}) {
    expect_same_evaluation(DatedFamily{1100, machines, true, machines == 2}.problem(1), 10);
  }
  expect_same_evaluation(DatedFamily{4, 2}.problem(1), 2500);
}

TEST_P(DatedParity, CostsAroundTheLimitOfAVectorLane) {
  for (const Rate rate : {1 << 15, 1 << 16, 1 << 17, 1 << 18, 1 << 19}) {
    expect_same_evaluation(DatedFamily{60, 2, true, true, 100, rate - 3, rate}.problem(1), 20);
  }
  expect_same_evaluation(DatedFamily{30, 3, true, true, 1 << 25, 0, 1}.problem(1), 20);
}

TEST_P(DatedParity, WeightedTardiness) {
  for (const bool releases : {false, true}) {
    std::vector<DatedJob> jobs = DatedFamily{40, 1, false, releases}.problem(1).jobs();
    for (DatedJob& job : jobs) job.alpha = 0;
    for (const std::uint32_t machines : {1, 3})
      expect_same_evaluation(DatedProblem(jobs, machines), 20);
  }
}

TEST_P(DatedParity, CostsPast32Bits) {
  for (const Time most : {Time{1} << 26, Time{1} << 40}) {
    const DatedProblem problem = DatedFamily{20, 2, true, true, most, 0, 5000}.problem(1);
    EXPECT_GT(expect_same_evaluation(problem, 10), Cost{1} << 32);
    expect_same_run(problem, {.population = 20, .generations = 2});
  }
  expect_same_evaluation(DatedFamily{20, 1, false, false, 100, 0, (Rate{1} << 31) - 1}.problem(1),
                         10);
}

TEST_P(DatedParity, ARowThatIsNoPermutationIsNamed) {
  Evaluator evaluator = Evaluator::dated(DatedFamily{3, 2}.problem(1), GetParam().hardware);
  for (const std::int64_t wrong : {0, 4, 65'539}) {
    const std::vector<std::int64_t> rows{3, 2, 1, 0, 0, 1, 2, wrong};
    std::vector<Gene> sorted(8);
    std::vector<Cost> costs(2);
    std::vector<Time> starts(2);
    EXPECT_THAT([&] { evaluator.evaluate(rows, sorted, costs, starts); }, refuses("row 1"));
  }
}

TEST_P(DatedParity, WholeRuns) {
  for (const std::uint32_t machines : {1, 2, 3, 64}) {
    expect_same_run(DatedFamily{14, machines, true, machines % 2 == 1}.problem(2),
                    {.population = 45, .generations = 5});
  }
  const DatedProblem problem = DatedFamily{10, 2}.problem(3);
  expect_same_run(problem,
                  {.population = 30, .generations = 5, .islands = 3, .migration_interval = 2});
  expect_same_run(
      problem,
      {.population = 9, .generations = 3, .duplicates = Duplicates::kKeep, .rules = {false}});
  expect_same_run(problem, {.population = 1100, .generations = 1});
  expect_same_run(DatedFamily{1, 3}.problem(1), {.population = 4, .generations = 2});
  expect_same_run(DatedFamily{1100, 2}.problem(1), {.population = 2, .generations = 1});
}

INSTANTIATE_TEST_SUITE_P(On, DatedParity, ::testing::ValuesIn(subjects()),
                         [](const auto& test) { return test.param.name; });

}  // namespace
}  // namespace mega::testing
