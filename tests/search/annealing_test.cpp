#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "backends/reference/local_search.hpp"
#include "search/annealing/scales.hpp"
#include "search/memetic/dispatching.hpp"
#include "support/plant_families.hpp"

namespace mega::testing {
namespace {

/// Each accepted move steers all later ones, so one wrong price or bound shows in the result.
void expect_the_definition(const GeneralProblem& problem, std::uint64_t seed, std::uint32_t moves) {
  const search::Scales scales(problem);
  const search::Individual start = search::dispatch(problem, scales, 30, {seed, 0});
  const search::Heat heat =
      search::heat_of(scales.job) + (2 - static_cast<int>(seed % 7)) * search::kOctave;
  search::Annealing plan{seed, moves, heat, heat - 2 * search::kOctave,
                         std::min<Rate>(Rate{1} << seed % 9, scales.most_miss_rate)};
  if (seed % 5 == 0) plan.from = start.ends[0];
  if (seed % 3 == 0) plan.until = plan.from + start.ends.back();
  Sequences fast = start.sequences;
  Sequences plain = start.sequences;
  search::make_local_search(problem)->anneal(fast, start.ends, plan);
  reference::make_local_search(problem)->anneal(plain, start.ends, plan);
  ASSERT_EQ(fast, plain) << "seed " << seed;

  std::vector<int> times_run(problem.size());
  for (std::uint32_t machine = 0; machine < problem.machines(); ++machine) {
    for (const JobIndex job : fast[machine]) times_run[job] += problem.allows(machine, job) ? 1 : 2;
  }
  ASSERT_THAT(times_run, ::testing::Each(1)) << "seed " << seed;
}

GeneralProblem on_identical_machines(const GeneralProblem& plant, bool one_date) {
  std::vector<GeneralJob> jobs;
  for (const GeneralJob& job : plant.jobs()) {
    const GeneralJob& dates = one_date ? plant.jobs()[0] : job;
    jobs.push_back(
        {job.p, job.alpha, job.beta, dates.due, dates.due_from, one_date ? 0 : job.release});
  }
  return GeneralProblem(jobs, plant.machines());
}

TEST(Annealing, TakesTheDefinitionsCourseOnPlants) {
  for (std::uint32_t seed = 0; seed < 240; ++seed)
    expect_the_definition(
        mixed_plant(seed, 1 + seed * 7 % 110, 1 + seed % 4 + (seed % 31 == 0 ? 14 : 0)), seed,
        1200);
}

TEST(Annealing, TakesTheDefinitionsCourseOnIdenticalMachines) {
  for (std::uint32_t seed = 0; seed < 90; ++seed) {
    const GeneralProblem plant = mixed_plant(seed, 1 + seed * 11 % 200, 1 + seed % 3, 30);
    expect_the_definition(on_identical_machines(plant, seed % 2 == 0), seed, 1000);
  }
}

TEST(Annealing, TakesTheDefinitionsCourseWithLargeNumbers) {
  for (std::uint32_t seed = 0; seed < 30; ++seed)
    expect_the_definition(mixed_plant(seed, 40, 1 + seed % 3, 20'000'000), seed, 800);
}

TEST(Annealing, LeavesTheJobsOutsideItsTimesInPlace) {
  const GeneralProblem problem = on_identical_machines(mixed_plant(3, 90, 1, 30), false);
  const search::Individual start = search::dispatch(problem, search::Scales(problem), 0, {1, 0});
  const Sequence& was = start.sequences[0];
  Sequences after = start.sequences;
  search::make_local_search(problem)->anneal(
      after, start.ends, {1, 5000, 3000, 3000, 1, start.ends[was[30]], start.ends[was[59]]});
  EXPECT_TRUE(std::equal(was.begin(), was.begin() + 30, after[0].begin()));
  EXPECT_TRUE(std::equal(was.begin() + 60, was.end(), after[0].begin() + 60));
  EXPECT_NE(after[0], was);
}

TEST(Threshold, HalvesItsOddsWithEachTemperatureMore) {
  constexpr int kDraws = 40'000;
  for (const Cost temperature : {Cost{40}, Cost{1000}, Cost{1} << 40}) {
    for (const int times : {1, 2, 4}) {
      int passed = 0;
      for (int i = 0; i < kDraws; ++i)
        passed += search::threshold(search::heat_of(temperature), search::Dice(7, i)) >=
                          times * temperature
                      ? 1
                      : 0;
      EXPECT_NEAR(std::ldexp(passed, times) / kDraws, 1, 0.05) << temperature << " " << times;
    }
  }
}

}  // namespace
}  // namespace mega::testing
