// Every back end against the reference: each vector target, a GPU where there is one, and the
// kernels in the simulator.

#include <gmock/gmock.h>

#include <string>

#include "backends/backend_factory.hpp"
#include "mega/evaluator.hpp"
#include "mega/solve.hpp"
#include "parity/subject.hpp"
#include "support/families.hpp"

namespace mega::testing {

namespace {

struct Evaluated {
  std::vector<Gene> sorted;
  std::vector<Cost> costs;
  std::vector<Time> starts;
};

Evaluated evaluate_on(const Hardware& hardware, const Problem& problem,
                      const std::vector<Gene>& rows, const EvaluationRules& rules = {}) {
  const std::size_t count = rows.size() / problem.size();
  Evaluated out{std::vector<Gene>(rows.size()), std::vector<Cost>(count), std::vector<Time>(count)};
  Evaluator(problem, hardware, rules).evaluate(rows, out.sorted, out.costs, out.starts);
  return out;
}

std::vector<EvaluationRules> all_rules() {
  std::vector<EvaluationRules> rules;
  for (const StartRule start : {StartRule::kAlgorithm1, StartRule::kMean, StartRule::kZero}) {
    for (const bool v_shape : {true, false}) rules.push_back({v_shape, start});
  }
  return rules;
}

class Parity : public ::testing::TestWithParam<Subject> {
 protected:
  void SetUp() override {
    if (GetParam().hardware.backend == Backend::kCuda && cuda_device_count() == 0) {
      GTEST_SKIP() << "no usable GPU";
    }
    GetParam().prepare();
  }

  static Evaluated expect_same_evaluation(const Problem& problem, std::size_t count,
                                          const EvaluationRules& rules = {}) {
    SCOPED_TRACE(::testing::Message()
                 << "n " << problem.size() << ", d " << problem.due_date() << ", v_shape "
                 << rules.v_shape << ", start rule " << static_cast<int>(rules.start_rule));
    const std::vector<Gene> rows = random_rows(problem.size(), count, problem.size());
    const Evaluated want = evaluate_on({Backend::kReference}, problem, rows, rules);
    Evaluated got = evaluate_on(GetParam().hardware, problem, rows, rules);
    EXPECT_EQ(got.sorted, want.sorted);
    EXPECT_EQ(got.starts, want.starts);
    EXPECT_EQ(got.costs, want.costs);
    return got;
  }

  /// Once with every child and survivor checked, and once as users run it: then a back end may skip
  /// work, and nothing waits for a GPU between the steps of a generation.
  static void expect_same_run(const Problem& problem, const GaOptions& ga) {
    SCOPED_TRACE(::testing::Message()
                 << "n " << problem.size() << ", population " << *ga.population);
    const Solution want = solve(problem, {.hardware = {Backend::kReference}, .seed = 9, .ga = ga});
    for (const Validate validate : {Validate::kAll, Validate::kBest}) {
      const Solution got = solve(
          problem, {.hardware = GetParam().hardware, .seed = 9, .ga = ga, .validate = validate});
      EXPECT_EQ(got.platform.backend, GetParam().hardware.backend);
      EXPECT_EQ(got.population_digest, want.population_digest);
      EXPECT_EQ(got.schedule, want.schedule);
      EXPECT_EQ(got.evaluations, want.evaluations);
    }
  }
};

TEST_P(Parity, EverySizeAndDueDate) {
  for (const std::size_t n : {1,  2,  3,   8,   10,  15,  16,  17,  25,   31,   32,
                              33, 64, 129, 200, 256, 257, 512, 513, 1000, 1024, 1025}) {
    for (const Time percent : {0, 20, 60, 100, 150}) {
      expect_same_evaluation(due_at(benchmark_jobs(n, 1), percent), n <= 200 ? 37 : 5);
    }
  }
}

// On a GPU: two words of flags; teams of several warps; then the ranks in global memory, the jobs
// too, and the row too.
TEST_P(Parity, SizesBeyondAWarpAndBeyondSharedMemory) {
  for (const std::size_t n : {1200, 2500, 10'000, 24'000}) {
    for (const Time percent : {30, 70})
      expect_same_evaluation(due_at(benchmark_jobs(n, 2), percent), 3);
  }
  expect_same_evaluation(due_at(benchmark_jobs(kMaxGenes, 1), 70), 1);
}

TEST_P(Parity, EveryFamilyUnderEveryRule) {
  std::uint64_t seed = 0;
  for (const Family& kind : families()) {
    for (const EvaluationRules& rules : all_rules()) {
      Random random(++seed);
      expect_same_evaluation(due_at(kind.jobs(random(1, 70), seed), random(0, 120)), 19, rules);
    }
  }
  for (const EvaluationRules& rules : all_rules()) {
    expect_same_evaluation(due_at(benchmark_jobs(1300, 1), 80), 2, rules);
  }
}

TEST_P(Parity, ZeroRates) {
  for (const Job job : {Job{3, 0, 0}, Job{3, 0, 2}, Job{3, 2, 0}}) {
    for (const Time due : {0, 50, 120, 500}) {
      for (const EvaluationRules& rules : all_rules()) {
        for (const std::size_t n : {20, 40})
          expect_same_evaluation(Problem(std::vector(n, job), due), 2, rules);
      }
    }
  }
}

TEST_P(Parity, Straddlers) {
  std::vector<Job> jobs = benchmark_jobs(50, 3);
  for (Job& job : jobs) job.p *= 2;
  const Evaluated got = expect_same_evaluation(Problem(jobs, 101), 50);
  EXPECT_THAT(got.starts, ::testing::Each(0));  // Even times from 0 never end at an odd due date.
}

TEST_P(Parity, CostsPast32Bits) {
  for (const std::size_t n : {40, 1100}) {
    for (const Time scale : {1 << 12, 1 << 18, 1 << 30}) {
      std::vector<Job> jobs = benchmark_jobs(n, 4);
      for (Job& job : jobs) job = {job.p * scale + job.alpha, job.alpha * 16, job.beta * 16};
      const Evaluated got = expect_same_evaluation(due_at(jobs, 40), 3);
      if (scale > 1 << 12) {
        EXPECT_GT(got.costs[0], Cost{1} << 32);
      }
    }
  }
  const Time p = (Time{1} << 31) - 7;
  for (const EvaluationRules& rules : all_rules()) {
    expect_same_evaluation(Problem({{p, 1 << 29, 3}, {p - 1, 5, 1 << 29}}, p + 9), 4, rules);
  }
}

TEST_P(Parity, BatchesThatFillNoWholeBlock) {
  for (const std::size_t count : {0, 1, 15, 17, 65, 1031}) {
    expect_same_evaluation(due_at(benchmark_jobs(20, 1), 40), count);
  }
}

TEST_P(Parity, NamesTheFirstRowThatIsNoPermutation) {
  for (const std::size_t n : {5, 32, 200, 1100, 2500}) {
    for (const EvaluationRules& rules : {EvaluationRules{}, EvaluationRules{false}}) {
      for (const std::size_t position : {std::size_t{0}, n - 1}) {
        for (const bool unknown : {false, true}) {
          std::vector<Gene> rows = random_rows(n, 4, 1);
          for (const std::size_t row : {2, 3}) {
            rows[row * n + position] = unknown ? 65'535 : rows[row * n + 1];
          }
          EXPECT_THAT(
              [&] {
                evaluate_on(GetParam().hardware, due_at(benchmark_jobs(n, 1), 60), rows, rules);
              },
              ::testing::ThrowsMessage<InputError>(
                  ::testing::HasSubstr("row 2 is not a permutation")));
        }
      }
    }
  }
}

TEST_P(Parity, RowsOf64BitNumbers) {
  const Problem problem = due_at(benchmark_jobs(45, 1), 60);
  const std::vector<Gene> rows = random_rows(45, 9, 1);
  const Evaluated want = evaluate_on({Backend::kReference}, problem, rows);
  std::vector<std::int64_t> wide(rows.begin(), rows.end());
  Evaluated got{rows, std::vector<Cost>(9), std::vector<Time>(9)};
  Evaluator evaluator(problem, GetParam().hardware);
  evaluator.evaluate(wide, got.sorted, got.costs, got.starts);
  EXPECT_EQ(got.sorted, want.sorted);
  EXPECT_EQ(got.costs, want.costs);
  for (const std::int64_t disguise : {std::int64_t{1} << 16, -(std::int64_t{1} << 32)}) {
    wide.back() = rows.back() + disguise;  // The same job in its low 16 bits.
    EXPECT_THROW(evaluator.evaluate(wide, got.sorted, got.costs, got.starts), RowError);
  }
}

TEST_P(Parity, WholeRuns) {
  const auto run = [](std::size_t n, Time percent, std::uint32_t size, std::uint32_t generations) {
    expect_same_run(due_at(benchmark_jobs(n, 1), percent),
                    {.population = size, .generations = generations, .mutation_rate = 0.2});
  };
  run(1, 50, 5, 2);
  run(2, 0, 1, 3);
  run(4, 150, 77, 4);  // Fewer sequences than places, so copies fill them.
  run(10, 20, 101, 12);
  run(33, 60, 53, 6);
  run(200, 40, 35, 4);
  run(1025, 80, 7, 2);
  run(1500, 30, 5, 2);
  run(3001, 50, 5, 2);
  run(40'000, 60, 2, 1);
}

TEST_P(Parity, WholeRunsWithWideNumbers) {
  for (const std::size_t n : {30, 900}) {
    expect_same_run(due_at(family("large").jobs(n, 1), 40),
                    {.population = 9, .generations = 3, .mutation_rate = 0.3});
  }
}

TEST_P(Parity, WholeRunsWithEveryFormatOfJob) {
  for (const Time scale : {1 << 13, 1 << 27}) {
    for (const std::size_t n : {37, 2100, 9000}) {
      std::vector<Job> jobs = benchmark_jobs(n, 4);
      for (Job& job : jobs) job.p = job.p * scale + job.alpha;
      expect_same_run(due_at(jobs, 55), {.population = 3, .generations = 1, .mutation_rate = 0.5});
    }
  }
}

// A GPU runs several generations before the host hears of any.
TEST_P(Parity, EveryStoppingRuleEndsOnTheSameGeneration) {
  const Problem problem = due_at(benchmark_jobs(14, 2), 40);
  for (const std::uint32_t islands : {1, 3}) {
    const auto run = [&](const Hardware& hardware, const StopRules& stop) {
      std::vector<std::pair<Cost, double>> history;
      const Solution solution = solve(
          problem,
          {.hardware = hardware,
           .ga = {.population = 13, .generations = 37, .islands = islands, .migration_interval = 5},
           .stop = stop},
          {.on_progress = [&](const Progress& now) { history.emplace_back(now.best, now.mean); }});
      return std::tuple(history, solution.stop_reason, solution.generations, solution.evaluations,
                        solution.population_digest);
    };
    const Cost midway = std::get<0>(run({Backend::kReference}, {})).at(6).first;
    const double gap = relative_gap(
        midway,
        solve(problem, {.hardware = {Backend::kReference}, .ga = {.generations = 0}}).lower_bound);
    for (const StopRules& stop : {StopRules{}, StopRules{.stall_generations = 3},
                                  StopRules{.cost = midway}, StopRules{.gap = gap}}) {
      EXPECT_EQ(run(GetParam().hardware, stop), run({Backend::kReference}, stop));
    }
  }
  const std::stop_source source;
  const auto stop_at_five = [&](const Progress& now) {
    if (now.generation == 5) source.request_stop();
  };
  EXPECT_EQ(solve(problem, {.hardware = GetParam().hardware, .ga = {.population = 13}},
                  {source.get_token(), stop_at_five})
                .generations,
            5);
}

TEST_P(Parity, WholeRunsUnderEverySwitch) {
  const Problem problem = due_at(benchmark_jobs(12, 5), 70);
  for (const Duplicates duplicates : {Duplicates::kLast, Duplicates::kKeep}) {
    for (const EvaluationRules& rules : all_rules()) {
      expect_same_run(problem, {.population = 41,
                                .generations = 5,
                                .mutation_rate = 0.1,
                                .duplicates = duplicates,
                                .rules = rules});
    }
  }
  expect_same_run(problem,
                  {.population = 50, .generations = 6, .islands = 3, .migration_interval = 2});
  expect_same_run(Problem(std::vector(6, Job{2, 0, 0}), 5), {.population = 20, .generations = 3});
}

// Several sorted tiles; selection in several blocks; merge passes. On the CPU, several threads.
TEST_P(Parity, LargePopulations) {
  const Problem problem = due_at(benchmark_jobs(9, 1), 60);
  expect_same_run(problem, {.population = 1100, .generations = 3});
  expect_same_run(problem,
                  {.population = 1000, .generations = 3, .islands = 4, .migration_interval = 2});
  expect_same_run(problem, {.population = 4200, .generations = 1, .duplicates = Duplicates::kKeep});
  expect_same_run(problem, {.population = 16'500, .generations = 1});
}

// On a GPU a slice fills every multiprocessor many times over, and this takes two and a half.
TEST_P(Parity, GenerationsOfSeveralSlices) {
  for (const std::size_t n : {20, 200, 1100}) {
    const Problem problem = due_at(benchmark_jobs(n, 1), 60);
    const auto backend = open_backend(problem, GetParam().hardware);
    const std::size_t whole_slice = backend->population({.size = 2})->slice();
    const auto slice =
        static_cast<std::uint32_t>(std::min(whole_slice, GetParam().most_work / (n + 100) / 5 * 2));
    const ga::PopulationSpec spec{.size = slice * 5 / 2, .ga = {.mutation_rate = 0.2}};
    SCOPED_TRACE(::testing::Message() << "n " << n << ", population " << spec.size);

    const auto got = backend->population(spec);
    const auto want = open_reference(problem)->population(spec);
    for (std::uint32_t generation = 0; generation < 3; ++generation) {
      for (std::uint32_t first = 0; first < spec.size; first += slice) {
        got->breed(generation, {first, std::min(slice, spec.size - first)});
      }
      want->breed(generation, {0, spec.size});
      ASSERT_TRUE(got->replace(spec.size) == want->replace(spec.size)) << generation;
    }
    for (const ga::Range range : ga::transfer_ranges(n, spec.size)) {
      ASSERT_TRUE(got->read(ga::Group::kMembers, range) == want->read(ga::Group::kMembers, range));
    }
  }
}

TEST_P(Parity, BatchesThatFillTheDevice) {
  for (const std::size_t n : {20, 200, 1100}) {
    expect_same_evaluation(due_at(benchmark_jobs(n, 1), 60), GetParam().most_work / (n + 100) / 4);
  }
}

INSTANTIATE_TEST_SUITE_P(, Parity, ::testing::ValuesIn(subjects()),
                         [](const auto& instance) { return instance.param.name; });

}  // namespace
}  // namespace mega::testing
