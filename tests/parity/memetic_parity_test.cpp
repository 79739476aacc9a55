// The memetic search on a GPU against the CPU's, which tests/search holds against the definition.
// Each accepted move steers all later ones, so one wrong price or bound shows in a child.

#include <gmock/gmock.h>

#include "backends/backend_factory.hpp"
#include "backends/memetic/device.hpp"
#include "backends/memetic/host_pool.hpp"
#include "mega/general_solve.hpp"
#include "parity/subject.hpp"
#include "search/memetic/dispatching.hpp"
#include "support/general_families.hpp"
#include "support/plant_families.hpp"

namespace mega::testing {
namespace {

class MemeticParity : public ::testing::TestWithParam<Subject> {
 protected:
  void SetUp() override {
    if (cuda_device_count() == 0) GTEST_SKIP() << "no usable GPU";
    GetParam().prepare();
  }

  /// A child of two parents, with a crossover, a temperature and a rate that the seed picks.
  static void expect_same_children(const GeneralProblem& problem, std::uint32_t seed,
                                   std::uint32_t moves) {
    SCOPED_TRACE(::testing::Message() << "seed " << seed);
    const search::Scales scales(problem);
    const std::vector<Sequences> parents{
        search::dispatch(problem, scales, 30, {seed, 0}).sequences,
        search::dispatch(problem, scales, 60, {seed, 1}).sequences};
    const search::Heat heat =
        search::heat_of(scales.job) - static_cast<int>(seed % 7) * search::kOctave;
    const search::Annealing plan{seed, moves, heat, heat - 2 * search::kOctave,
                                 std::min<Rate>(Rate{1} << seed % 9, scales.most_miss_rate)};
    const auto crossover = static_cast<search::Recipe::Crossover>(seed % 3);
    const std::vector<search::Recipe> recipes{
        {seed % 2, 1 - seed % 2, crossover, crossover == search::Recipe::kAtMoment ? moves / 4 : 0,
         plan}};
    const auto child_in = [&](memetic::Pool&& pool) {
      const auto of_parents = pool.put(std::vector<memetic::Slot>{0, 1}, parents);
      const std::vector<memetic::Slot> slot{2};
      const auto summary = pool.breed(slot, recipes);
      return std::tuple(of_parents[0].score, of_parents[1].score, summary[0].score,
                        summary[0].fingerprint, pool.get(slot));
    };
    const auto breeder =
        std::make_shared<search::Breeder>(problem, search::make_local_search(problem));
    ASSERT_EQ(child_in(std::move(*memetic::open_device(problem, scales, 0)->pool(2, 1, {}))),
              child_in(memetic::HostPool(breeder, 4, {}, 2)));
  }

  static void expect_same_run(const GeneralProblem& problem, const GaOptions& ga) {
    const auto on = [&](const Hardware& hardware) {
      return solve_general(problem,
                           {.algorithm = Algorithm::kMemetic, .hardware = hardware, .ga = ga});
    };
    const GeneralSolution got = on(GetParam().hardware);
    const GeneralSolution want = on({Backend::kCpu});
    EXPECT_EQ(got.platform.backend, Backend::kCuda);
    EXPECT_EQ(got.population_digest, want.population_digest);
    EXPECT_EQ(got.assignments, want.assignments);
    EXPECT_EQ(got.evaluations, want.evaluations);
  }

  /// Each subject takes its own seeds.
  [[nodiscard]] static std::uint32_t first_seed() {
    return static_cast<std::uint32_t>(GetParam().name.size()) * 100;
  }
};

TEST_P(MemeticParity, PlantsWithEveryMixOfFeatures) {
  for (std::uint32_t seed = first_seed(); seed < first_seed() + 24; ++seed)
    expect_same_children(mixed_plant(seed, 1 + seed * 7 % 90, 1 + seed % 4), seed, 300);
}

TEST_P(MemeticParity, IdenticalMachines) {
  for (std::uint32_t seed = first_seed(); seed < first_seed() + 8; ++seed) {
    const GeneralFamily family{2 + seed * 11 % 120, 1 + seed % 5, seed % 2 == 0, seed % 4 < 2};
    expect_same_children(family.problem(seed), seed, 400);
  }
}

TEST_P(MemeticParity, ManyMachinesLargeNumbersAndOneDate) {
  expect_same_children(mixed_plant(5, 60, 15), 1, 300);
  expect_same_children(GeneralFamily{30, 40}.problem(1), 4, 300);
  expect_same_children(mixed_plant(2, 40, 2, 20'000'000), 2, 300);
  expect_same_children(GeneralProblem(due_at(benchmark_jobs(70, 1), 60)), 3, 200);
}

// A machine's breakpoints then need the heap, and its window global memory.
TEST_P(MemeticParity, LongSchedules) {
  expect_same_children(GeneralFamily{1200, 1}.problem(1), 3, 100);
  expect_same_children(generate_general_problem({1500, 2, true, true, true, 5, true}, 1), 4, 100);
}

TEST_P(MemeticParity, WholeRuns) {
  expect_same_run(GeneralFamily{9, 2}.problem(1),
                  {.population = 5, .generations = 2, .islands = 2, .migration_interval = 1});
  expect_same_run(generate_general_problem({8, 2, false, false, true, 3}, 1),
                  {.population = 3, .generations = 2});
}

TEST_P(MemeticParity, DistancesInSeveralDemes) {
  const GeneralProblem problem =
      generate_general_problem({.n = 6, .machines = 2, .families = 3}, 1);
  const search::Scales scales(problem);
  const search::Demes demes(131);
  std::vector<memetic::Slot> slots;
  std::vector<search::Individual> different;
  std::vector<Sequences> schedules;
  for (memetic::Slot slot = 0; slot < 7; ++slot) {
    slots.push_back(slot);
    schedules.push_back(
        different.emplace_back(search::dispatch(problem, scales, 99, {slot, 0})).sequences);
  }
  const auto pool = memetic::open_device(problem, scales, 0)->pool(4, 1, {});
  pool->put(slots, schedules);
  for (memetic::Slot candidate = 7; candidate < 2 * demes.size; ++candidate)
    slots.push_back(candidate % 7);
  const search::Distance distance = pool->distances(slots);
  unsigned most = 0;
  for (unsigned deme = 0; deme < demes.count; ++deme) {
    const unsigned one = demes.candidate(deme, deme + 5);
    for (unsigned place = 0; place < demes.candidates_in(deme); ++place) {
      const unsigned other = demes.candidate(deme, place);
      ASSERT_EQ(distance(one, other), different[one % 7].distance_to(different[other % 7]));
      most = std::max(most, distance(one, other));
    }
  }
  EXPECT_GT(most, 1);
}

std::vector<Subject> gpus() {
  std::vector<Subject> all = subjects();
  std::erase_if(all, [](const Subject& one) { return one.hardware.backend != Backend::kCuda; });
  return all;
}

INSTANTIATE_TEST_SUITE_P(On, MemeticParity, ::testing::ValuesIn(gpus()),
                         [](const auto& test) { return test.param.name; });

}  // namespace
}  // namespace mega::testing
