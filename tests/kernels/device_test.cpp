// What only the simulator can see of the CUDA back end.

#include <gmock/gmock.h>

#include <utility>

#include "backends/backend_factory.hpp"
#include "common_due_date/row_plan.hpp"
#include "general/team_plan.hpp"
#include "handles.hpp"
#include "mega/evaluator.hpp"
#include "mega/general_solve.hpp"
#include "mega/solve.hpp"
#include "model.hpp"
#include "ptx_sim/device.hpp"
#include "solver/batch_evaluator.hpp"
#include "support/families.hpp"
#include "support/general_families.hpp"
#include "support/refusal.hpp"

namespace mega::testing {
namespace {

class OnDevice : public ::testing::Test {
 protected:
  void SetUp() override {
    device_.shuffle({});
    device_.tick = 1;
    unsetenv("MEGA_CUDA_TEAM");
  }
  void TearDown() override { EXPECT_EQ(device_.memory.used(), 0); }

  [[nodiscard]] ptx_sim::Counts counts_of(const std::string& kernel) const {
    for (const auto& [name, counts] : device_.counts) {
      if (name.find(kernel) != std::string::npos) return counts;
    }
    throw std::logic_error(kernel + " has not run");
  }

  ptx_sim::Device& device_ = ptx_sim::runtime_device();
};

TEST_F(OnDevice, AGenerationAllocatesNothingWaitsOnceAndReturnsUnder1KB) {
  const Problem problem = due_at(benchmark_jobs(10, 1), 60);
  for (const auto& [size, launches] : {std::pair{500U, 4U}, {4200U, 7U}}) {
    const auto population = open_cuda(problem, 0)->population({.size = size});
    for (std::uint32_t generation = 0; generation < 2; ++generation) {
      device_.traffic = {};
      population->breed(generation, {0, size});
      population->replace(size);
    }
    EXPECT_EQ(device_.traffic.allocations, 0);
    EXPECT_EQ(device_.traffic.bytes_to_device, 0);
    EXPECT_LT(device_.traffic.bytes_to_host, 1000);
    EXPECT_EQ(device_.traffic.synchronisations, 1);
    EXPECT_EQ(device_.traffic.launches, launches);
  }
}

// The simulator runs a kernel only when the host waits, so the host's clock would give about 0.
TEST_F(OnDevice, TheTimeOfBreedingIsTheDevices) {
  for (const std::uint32_t islands : {1, 3}) {
    device_.counts.clear();
    const Solution solution =
        solve(due_at(benchmark_jobs(30, 1), 60),
              {.hardware = {Backend::kCuda},
               .ga = {.population = 60, .generations = 2, .islands = islands}});
    double breeding = 0;
    for (const auto& [kernel, counts] : device_.counts) {
      if (kernel.find("_children") != std::string::npos)
        breeding += static_cast<double>(counts.warp_instructions) / 1e9;
    }
    EXPECT_NEAR(solution.evaluate_seconds / breeding, 0.95, 0.05);
  }
}

TEST_F(OnDevice, TheHostKeepsInStepWithTheSlicesOfALargeGeneration) {
  const Problem problem = due_at(benchmark_jobs(10, 1), 60);
  const auto population = open_cuda(problem, 0)->population({.size = 100});
  const std::uint64_t before = device_.clock;
  population->breed(0, {0, 50});
  EXPECT_GT(device_.clock, before);  // Or a stop request would wait for the whole queue.
}

TEST_F(OnDevice, AProfilerSeesEachStep) {
  device_.nvtx_ranges.clear();
  const Problem problem = due_at(benchmark_jobs(5, 1), 60);
  solve(problem, {.hardware = {Backend::kCuda}, .ga = {.population = 4, .generations = 1}});
  EXPECT_THAT(device_.nvtx_ranges,
              ::testing::IsSupersetOf({::testing::Pair("mega: breed", 1),
                                       ::testing::Pair("mega: queue generations", 1)}));
}

TEST_F(OnDevice, GenerationsAreReplayedAsAGraphSeveralToAWait) {
  const auto traffic = [&](std::uint32_t generations, std::uint32_t islands) {
    device_.traffic = {};
    solve(due_at(benchmark_jobs(10, 1), 60), {.hardware = {Backend::kCuda},
                                              .ga = {.population = 12,
                                                     .generations = generations,
                                                     .islands = islands,
                                                     .migration_interval = 1000}});
    return device_.traffic;
  };
  for (const std::uint32_t islands : {1, 3}) {
    const ptx_sim::Traffic before = traffic(0, islands);
    const ptx_sim::Traffic after = traffic(64, islands);
    EXPECT_EQ(after.synchronisations - before.synchronisations, 2 * islands);
    EXPECT_EQ(after.launches - before.launches, (64 + 2) * islands);
    EXPECT_EQ(after.allocations, before.allocations);
    EXPECT_EQ(after.most_busy_streams, islands);
  }
}

TEST_F(OnDevice, ABatchOnTheDeviceTakesOneLaunchAndNoCopyOrWait) {
  const int count = std::exchange(device_.count, 2);
  {
    Evaluator evaluator(due_at(benchmark_jobs(1, 1), 60), {Backend::kCuda, 0, 1});
    const auto arrays_on = [](int device) {
      const cuda::DeviceScope scope(device);
      return cuda::DeviceArray<std::int64_t>(3);
    };
    const auto evaluate = [&](const cuda::DeviceArray<std::int64_t>& words) {
      const std::span row(words.data(), 1);
      evaluator.evaluate_on_device(row, row, {words.data() + 1, 1}, {words.data() + 2, 1}, nullptr);
    };
    EXPECT_THAT([&] { evaluate(arrays_on(0)); },
                refuses("on device 0, and the evaluator is on device 1"));
    const auto words = arrays_on(1);
    device_.traffic = {};
    evaluate(words);
    EXPECT_EQ(device_.traffic, (ptx_sim::Traffic{.launches = 1, .most_busy_streams = 1}));
    int current = -1;
    cudaGetDevice(&current);
    EXPECT_EQ(current, 0);
  }
  device_.count = count;
}

TEST_F(OnDevice, LaunchesThatShareScratchMemoryTakeTurns) {
  const std::size_t n = 40'000;
  Evaluator evaluator(due_at(benchmark_jobs(n, 1), 60), {Backend::kCuda});
  const std::array<cuda::Stream, 2> streams;
  const cuda::DeviceArray<Gene> row(n);
  const cuda::DeviceArray<Cost> results(2);
  device_.counts.clear();
  for (const cuda::Stream& stream : streams) {
    evaluator.evaluate_on_device({row.data(), n}, std::span(row.data(), n), {results.data(), 1},
                                 {results.data() + 1, 1}, stream.get());
  }
  streams[1].wait();
  EXPECT_EQ(device_.counts.begin()->second.launches, 2);
}

TEST_F(OnDevice, AHostBatchIsPinnedAndOverlapped) {
  constexpr std::size_t kJobs = 1000;
  constexpr std::size_t kRows = 6300;  // More than three chunks.
  const Problem problem = due_at(benchmark_jobs(kJobs, 1), 60);
  std::vector<Gene> rows = random_rows(kJobs, kRows, 1);
  std::vector<Gene> expected = rows;
  std::vector<Cost> costs(kRows);
  std::vector<Cost> expected_costs(kRows);
  std::vector<Time> starts(kRows);
  Evaluator(problem, {Backend::kCpu}).evaluate(expected, expected, expected_costs, starts);
  rows.back() = expected.back() = rows[rows.size() - 2];
  Evaluator evaluator(problem, {Backend::kCuda});
  device_.traffic = {};
  EXPECT_THAT([&] { evaluator.evaluate(rows, rows, costs, starts); },
              refuses<RowError>("row 6299 "));
  EXPECT_TRUE(std::equal(rows.begin(), rows.end() - kJobs, expected.begin()));
  EXPECT_TRUE(std::equal(costs.begin(), costs.end() - 1, expected_costs.begin()));
  EXPECT_EQ(device_.traffic.pageable_copies, 0);
  EXPECT_EQ(device_.traffic.most_busy_streams, 3);
}

TEST_F(OnDevice, AutoLeavesAHostBatchOnTheCpuUnlessCopyingPays) {
  Evaluator evaluator(due_at(benchmark_jobs(200, 1), 60), {Backend::kAuto, 1});
  for (const auto& [count, backend] : {std::pair{5, Backend::kCpu}, {400, Backend::kCuda}}) {
    std::vector<Gene> rows = random_rows(200, count, 1);
    std::vector<Cost> costs(count);
    std::vector<Time> starts(count);
    evaluator.evaluate(rows, rows, costs, starts);
    EXPECT_EQ(evaluator.platform().backend, backend);
  }
  EXPECT_FALSE(worth_copying(1'000'000, 200, 8));
}

TEST_F(OnDevice, EvaluationStaysWithinItsInstructionsAndSectors) {
  struct Budget {
    std::size_t n;
    std::size_t instructions;
    std::size_t conflicts;
    double sectors;  ///< Against reading and writing the row once.
  };
  for (const Budget& budget : {Budget{10, 100, 5, 1.1},
                               {50, 200, 20, 1.1},
                               {200, 500, 100, 1.1},
                               {1000, 2200, 520, 1.1},
                               {1025, 3500, 550, 1.1},
                               {5000, 25'000, 3500, 1.1},
                               {10'000, 45'000, 7000, 4}}) {
    const std::size_t count = std::min<std::size_t>(300'000 / budget.n, 1024);
    std::vector<Gene> rows = random_rows(budget.n, count, 1);
    std::vector<Cost> costs(count);
    std::vector<Time> starts(count);
    device_.counts.clear();
    Evaluator(due_at(benchmark_jobs(budget.n, 1), 60), {Backend::kCuda})
        .evaluate(rows, rows, costs, starts);
    const ptx_sim::Counts& counts = device_.counts.begin()->second;
    const std::size_t least_sectors = 2 * ((2 * budget.n + 31) / 32);
    EXPECT_LE(counts.warp_instructions / count, budget.instructions) << budget.n;
    EXPECT_LE(counts.bank_conflicts / count, budget.conflicts) << budget.n;
    EXPECT_LE(static_cast<double>(counts.global_sectors) / count, budget.sectors * least_sectors)
        << budget.n;
  }
}

TEST(RowPlans, FitEveryCardAtHalfItsOccupancy) {
  constexpr unsigned kKib = 1024;
  for (const cuda::Card& card : {cuda::Card{0, 40, 1024, 64 * kKib, 0},
                                 {0, 108, 2048, 164 * kKib, kKib},
                                 {0, 132, 2048, 228 * kKib, kKib},
                                 {0, 170, 1536, 100 * kKib, kKib}}) {
    for (const Time p : {9, 70'000, 1 << 30}) {
      for (std::size_t n = 1; n < 30'000; n += 1 + n / 7) {
        const std::vector plans =
            cuda::plan_rows(Problem(std::vector(n, Job{p, 1, 1}), 0), card, cuda::kSmallestTeam);
        for (const cuda::RowPlan& plan : plans) {
          const unsigned resident = plan.most_blocks / card.multiprocessors;
          EXPECT_GE(2 * resident * plan.block_threads, card.threads) << n;
          EXPECT_LE(resident * (plan.shared_bytes() + card.reserved_shared_bytes),
                    card.shared_bytes)
              << n;
          EXPECT_TRUE(!plan.within_warp() || plan.flag_words() <= 8)
              << n;  // Or a flag's place passes 16 bits.
        }
        EXPECT_EQ(cuda::choose_plan(plans, 1'000'000, card), 0);
        EXPECT_EQ(cuda::choose_plan(plans, 1, card), plans.size() - 1);
      }
    }
  }
}

// Inserted children need no breeding, so sizes that take an even and an odd number of merge passes,
// and more chunks than a block has threads, are quick.
TEST_F(OnDevice, ReplacementEqualsTheReferenceAtEveryDepthOfMerging) {
  const Problem problem = due_at(benchmark_jobs(7, 1), 60);
  for (const std::uint32_t size : {16'385, 70'001}) {
    const auto population = open_cuda(problem, 0)->population({.size = size});
    const auto expected = open_reference(problem)->population({.size = size});
    for (std::uint32_t generation = 0; generation < 2; ++generation) {
      expected->breed(generation, {0, size});
      population->insert(0, expected->read(ga::Group::kChildren, {0, size}));
      ga::Statistics want = expected->replace(size);
      want.evaluations = 0;
      EXPECT_TRUE(population->replace(size) == want) << size;
    }
    EXPECT_TRUE(population->read(ga::Group::kMembers, {0, size}) ==
                expected->read(ga::Group::kMembers, {0, size}));
    const ga::Range few{0, 200};  // They show the wheel.
    population->breed(2, few);
    expected->breed(2, few);
    EXPECT_TRUE(population->read(ga::Group::kChildren, few) ==
                expected->read(ga::Group::kChildren, few));
  }
}

TEST_F(OnDevice, RowsBeyond32BitOffsets) {
  const Problem problem = due_at(benchmark_jobs(2048, 1), 40);
  const std::uint32_t size = 1'100'000;  // The last child's row starts past gene 2³².
  const auto population = open_cuda(problem, 0)->population({.size = size});
  const auto expected = open_reference(problem)->population({.size = size});
  const ga::Range last{size - 2, 2};
  population->breed(0, last);
  expected->breed(0, last);
  EXPECT_TRUE(population->read(ga::Group::kChildren, last) ==
              expected->read(ga::Group::kChildren, last));
}

TEST_F(OnDevice, TheAdvisedPopulationFitsTheCard) {
  const Problem problem = due_at(benchmark_jobs(20, 1), 60);
  const std::size_t capacity = std::exchange(device_.capacity, 30'000'000);
  std::string message;
  try {
    solve(problem, {.hardware = {Backend::kCuda}, .ga = {.population = 1'000'000}});
  } catch (const UnavailableError& error) {
    message = error.what();
  }
  ASSERT_THAT(message, ::testing::HasSubstr("device memory"));
  const auto advised =
      static_cast<std::uint32_t>(std::stoul(message.substr(message.find("= ") + 2)));
  const auto factory = open_cuda(problem, 0);
  {
    const auto population = factory->population({.size = advised});
    EXPECT_LE(device_.memory.used(), factory->footprint(advised).device);
    EXPECT_GT(device_.memory.used(), device_.capacity / 3);
  }
  EXPECT_THAT([&] { static_cast<void>(factory->population({.size = 1'000'000})); },
              refuses<UnavailableError>("out of memory"));
  device_.capacity = capacity;
}

TEST_F(OnDevice, TheGeneralKernelsScratchMemoryIsCounted) {
  const GeneralProblem problem = generate_general_problem({.n = 3000, .machines = 3}, 1);
  const auto factory = open_cuda(problem, 0);
  constexpr std::uint32_t kSize = 512;
  const auto population = factory->population({.size = kSize});
  const double footprint = factory->footprint(kSize).device;
  EXPECT_GT(device_.memory.used(), 2 * footprint);
  EXPECT_LE(device_.memory.used(), 1.02 * (footprint + factory->device_scratch_bytes(kSize)));
}

TEST_F(OnDevice, AGeneralChildStaysWithinItsInstructionsAndSectors) {
  constexpr std::uint32_t kSize = 64;
  for (const auto& [machines, instructions] : {std::pair{1U, 7200U}, {4U, 10'000U}}) {
    const GeneralProblem problem = GeneralFamily{200, machines, false, false, 100, 1}.problem(1);
    const ga::PopulationSpec spec{.size = kSize, .ga = general_options().ga};
    const auto population = open_cuda(problem, 0)->population(spec);
    population->breed(0, {0, kSize});
    population->replace(kSize);
    device_.counts.clear();
    population->breed(1, {0, kSize});
    static_cast<void>(population->read(ga::Group::kChildren, {0, 1}));
    const ptx_sim::Counts counts = counts_of("breed_general_children");
    EXPECT_LE(counts.warp_instructions / kSize, instructions);
    EXPECT_LE(counts.global_sectors / kSize, 300);
  }
}

TEST_F(OnDevice, AutoLeavesAFewGeneralRowsOnTheCpu) {
  Evaluator evaluator = Evaluator::general(GeneralFamily{200, 1}.problem(1), {Backend::kAuto, 1});
  for (const auto& [count, backend] : {std::pair{20, Backend::kCpu}, {80, Backend::kCuda}}) {
    std::vector<Gene> rows = random_rows(200, count, 1);
    std::vector<Cost> costs(count);
    std::vector<Time> starts(count);
    evaluator.evaluate(rows, rows, costs, starts);
    EXPECT_EQ(evaluator.platform().backend, backend);
  }
}

TEST(GeneralRows, FillALargeCardInShortLaunches) {
  const cuda::Card card{0, 170, 1536, 100 * 1024, 1024};
  for (const std::size_t n : {50, 200, 1000, 10'000}) {
    const GeneralProblem problem = GeneralFamily{n, 4}.problem(1);
    const std::size_t rows = 20 * n;
    const cuda::TeamPlan plan = *cuda::plan_teams(problem, {8, 4, false, 0}, card, rows, 1 << 28);
    EXPECT_GE(std::min<std::size_t>(rows * 8 / plan.block_threads, plan.most_blocks),
              card.multiprocessors)
        << n;
    const auto model = cuda::model_of(problem);
    constexpr double kMostInstructionsAPosition = 120;
    EXPECT_LT(kMostInstructionsAPosition * static_cast<double>(n) * model->slice(card) /
                  card.multiprocessors,
              1e8)
        << n;
    EXPECT_GE(model->slice(card), 16 * card.multiprocessors) << n;
  }
}

}  // namespace
}  // namespace mega::testing
