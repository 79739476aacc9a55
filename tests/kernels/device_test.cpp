// What only the simulator can see of the CUDA back end.

#include <gmock/gmock.h>

#include <utility>

#include "backends/backend_factory.hpp"
#include "mega/evaluator.hpp"
#include "mega/solve.hpp"
#include "ptx_sim/device.hpp"
#include "support/families.hpp"
#include "support/refusal.hpp"

namespace mega::testing {
namespace {

class OnDevice : public ::testing::Test {
 protected:
  void SetUp() override { device_.shuffle({}); }
  void TearDown() override { EXPECT_EQ(device_.memory.used(), 0); }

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
    const double before = device_.busy_seconds;
    device_.counts.clear();
    const Solution solution =
        solve(due_at(benchmark_jobs(30, 1), 60),
              {.hardware = {Backend::kCuda},
               .ga = {.population = 60, .generations = 2, .islands = islands}});
    double breeding = 0;
    for (const auto& [kernel, counts] : device_.counts) {
      if (kernel.find("_children") != std::string::npos) breeding += counts.seconds;
    }
    EXPECT_GE(solution.evaluate_seconds, 0.999 * breeding);
    EXPECT_LT(solution.evaluate_seconds, device_.busy_seconds - before);
  }
}

TEST_F(OnDevice, TheHostKeepsInStepWithTheSlicesOfALargeGeneration) {
  const Problem problem = due_at(benchmark_jobs(10, 1), 60);
  const auto population = open_cuda(problem, 0)->population({.size = 100});
  const double before = device_.busy_seconds;
  population->breed(0, {0, 50});
  EXPECT_GT(device_.busy_seconds, before);  // Or a stop request would wait for the whole queue.
}

TEST_F(OnDevice, AProfilerSeesEachStep) {
  device_.nvtx_ranges.clear();
  const Problem problem = due_at(benchmark_jobs(5, 1), 60);
  solve(problem, {.hardware = {Backend::kCuda}, .ga = {.population = 4, .generations = 1}});
  EXPECT_THAT(device_.nvtx_ranges, ::testing::IsSupersetOf({::testing::Pair("mega: breed", 1),
                                                            ::testing::Pair("mega: queue generations", 1)}));
}

TEST_F(OnDevice, EvaluationTouchesLittleMoreThanItsRows) {
  for (const std::size_t n : {200, 1000, 2000}) {
    const std::size_t count = n == 200 ? 500 : 100;
    std::vector<Gene> rows = random_rows(n, count, 1);
    std::vector<Cost> costs(count);
    std::vector<Time> starts(count);
    device_.counts.clear();
    Evaluator(due_at(benchmark_jobs(n, 1), 60), {Backend::kCuda})
        .evaluate(rows, rows, costs, starts);
    ASSERT_EQ(device_.counts.size(), 1);
    const ptx_sim::Counts& counts = device_.counts.begin()->second;
    const std::size_t needed = count * 2 * ((2 * n + 31) / 32);
    EXPECT_EQ(counts.launches, 1);
    EXPECT_GE(counts.global_sectors, needed);
    EXPECT_LE(counts.global_sectors, needed * 5 / 4);
  }
}

// Adopted children need no breeding, so sizes that take an even and an odd number of merge passes,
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

}  // namespace
}  // namespace mega::testing
