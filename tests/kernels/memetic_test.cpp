// What only the simulator can see of the memetic search on a GPU, and of `solve` beside it.

#include <gmock/gmock.h>

#include <atomic>
#include <thread>

#include "backends/memetic/device.hpp"
#include "backends/memetic/factory.hpp"
#include "mega/general_solve.hpp"
#include "memetic/layout.hpp"
#include "ptx_sim/device.hpp"
#include "search/memetic/dispatching.hpp"
#include "solver/gpu_search.hpp"

namespace mega::testing {
namespace {

class MemeticOnDevice : public ::testing::Test {
 protected:
  void SetUp() override {
    device_.shuffle({});
    device_.tick = 1;
    device_.multiprocessors = 1;
    device_.counts.clear();
  }
  void TearDown() override {
    device_.tick = 1;
    device_.multiprocessors = multiprocessors_;
    device_.launches_until_fault.reset();
    EXPECT_EQ(device_.memory.used(), 0);
  }

  [[nodiscard]] ptx_sim::Counts annealing() const {
    for (const auto& [name, counts] : device_.counts) {
      if (name.find("anneal_children") != std::string::npos) return counts;
    }
    return {};
  }

  ptx_sim::Device& device_ = ptx_sim::runtime_device();
  int multiprocessors_ = device_.multiprocessors;
  const GeneralProblem plant_ = generate_general_problem({200, 4, false, false, true, 12}, 1);
};

/// Of two members, bred on the CPU up to the middle of a cooling.
std::unique_ptr<ga::Population> half_cooled(const GeneralProblem& problem, Limits limits = {}) {
  const memetic::Course course{
      2, 1, [](std::uint32_t generation) { return search::Cooling().advance(generation - 1, 1); },
      std::move(limits)};
  const auto on_cpu = memetic::open(problem, {Backend::kCpu, 1}, course)->population({.size = 2});
  for (std::uint32_t generation = 0; generation < 10; ++generation) {
    on_cpu->breed(generation, {0, 2});
    on_cpu->replace(2);
  }
  auto population = memetic::open(problem, {Backend::kCuda, 1}, course)->population({.size = 2});
  population->insert(0, on_cpu->read(ga::Group::kMembers, {0, 2}));
  population->replace(2);
  return population;
}

TEST_F(MemeticOnDevice, AMoveStaysWithinItsInstructionsAndNoScheduleTravels) {
  const auto population = half_cooled(plant_);
  device_.traffic = {};
  population->breed(10, {0, 2});
  const std::uint64_t moves = population->replace(2).evaluations;
  EXPECT_LE(annealing().warp_instructions / moves, 300);
  EXPECT_EQ(device_.traffic.allocations, 0);
  EXPECT_LT(device_.traffic.bytes_to_host + device_.traffic.bytes_to_device, 200);
}

TEST_F(MemeticOnDevice, ALongChildTakesShortLaunchesAndCanBeStopped) {
  device_.tick = 1000;
  int looks = 0;
  const auto population = half_cooled(plant_, {[&] { return ++looks == 3; }});
  EXPECT_THROW(population->breed(10, {0, 2}), Stopped);
  EXPECT_EQ(annealing().launches, 3);
  EXPECT_LT(annealing().warp_instructions * device_.tick, 3 * 2 * cuda::kAnnealingNanoseconds);
}

TEST_F(MemeticOnDevice, AutoTakesTheGpuOnlyForALargePopulation) {
  for (const auto& [population, backend] : {std::pair{15U, Backend::kCpu}, {16U, Backend::kCuda}})
    EXPECT_EQ(memetic::open(plant_, {Backend::kAuto, 2}, {population})
                  ->platform({.size = population})
                  .backend,
              backend);
}

TEST_F(MemeticOnDevice, ItsMemoryIsCounted) {
  const auto factory = memetic::open(plant_, {Backend::kCuda}, {40});
  const std::size_t tables = device_.memory.used();
  const auto population = factory->population({.size = 40});
  const double counted = factory->footprint(40).device + factory->device_scratch_bytes(40);
  EXPECT_NEAR(static_cast<double>(device_.memory.used() - tables) / counted, 0.95, 0.05);
}

TEST_F(MemeticOnDevice, TheSolverTakesTheGpusGains) {
  const GeneralProblem problem = generate_general_problem({.n = 20, .machines = 2}, 1);
  const search::Individual first = search::construct(problem, search::Scales(problem), 1, 0);
  const Stopper stopper;
  exact::general::Incumbent incumbent(stopper, {});
  incumbent.offer(first.sequences, first.score);
  const Options options;
  GpuSearch on_gpu(problem, options, stopper);
  {
    std::atomic<bool> has_ended = false;
    const std::jthread thread([&](const std::stop_token& stop) {
      on_gpu.run(incumbent, stop);
      has_ended = true;
    });
    while (incumbent.cost() == first.score && !has_ended && stopper.seconds() < 300)
      std::this_thread::sleep_for(std::chrono::milliseconds(20));
  }
  EXPECT_LT(incumbent.cost(), first.score);
  EXPECT_EQ(search::Individual(problem, incumbent.best().sequences).score, incumbent.cost());
  Platform platform{Backend::kCpu, "scalar", 1, {}};
  on_gpu.describe(platform);
  EXPECT_THAT(platform.device, ::testing::StartsWith("scalar and ")) << platform.note;
}

TEST_F(MemeticOnDevice, AFaultOfTheGpuEndsOnlyItsSearch) {
  const search::Individual first = search::construct(plant_, search::Scales(plant_), 1, 0);
  const Stopper stopper;
  exact::general::Incumbent incumbent(stopper, {});
  incumbent.offer(first.sequences, first.score);
  const Options options;
  GpuSearch on_gpu(plant_, options, stopper);
  device_.launches_until_fault = 3;
  on_gpu.run(incumbent, std::stop_source().get_token());
  Platform platform;
  on_gpu.describe(platform);
  EXPECT_TRUE(has_gpu_fault(platform)) << platform.note;
  EXPECT_EQ(incumbent.best().sequences, first.sequences);
}

}  // namespace
}  // namespace mega::testing
