// The definition of MEGA's steps. The parity suite ties the other back ends to it.

#include <gmock/gmock.h>

#include <cmath>
#include <map>
#include <set>

#include "backends/reference/evaluate.hpp"
#include "backends/reference/population.hpp"
#include "ga/fingerprint.hpp"
#include "model/permutation.hpp"
#include "support/families.hpp"

namespace mega::testing {
namespace {

using ::testing::ElementsAre;

TEST(Crossover, SwapsMiddlesAndRepairsInTheOrderGivenAway) {
  const std::vector<JobIndex> a{0, 1, 2, 3, 4, 5, 6};
  const std::vector<JobIndex> b{4, 2, 6, 3, 0, 5, 1};
  EXPECT_THAT(reference::two_point_crossover(a, b, {2, 4}), ElementsAre(2, 1, 6, 3, 0, 5, 4));
  EXPECT_THAT(reference::two_point_crossover(b, a, {2, 4}), ElementsAre(6, 0, 2, 3, 4, 5, 1));
}

TEST(Draws, PutOnePositionOnEachSideOfTheDueDate) {
  const ga::Draws draws = ga::PopulationSpec{}.draws(1);
  for (const std::uint32_t early : {0, 1, 3, 5}) {
    std::set<std::uint32_t> firsts;
    std::set<std::uint32_t> lasts;
    for (std::uint32_t pair = 0; pair < 200; ++pair) {
      const ga::CutPoints at = draws.crossover(pair).positions(early, 5);
      firsts.insert(at.first);
      lasts.insert(at.last);
    }
    EXPECT_EQ(firsts.size(), std::max(early, 1U));
    EXPECT_EQ(*firsts.begin(), 0);
    EXPECT_EQ(*lasts.begin(), std::min(early, 4U));
    EXPECT_EQ(*lasts.rbegin(), 4);
  }
}

TEST(Draws, FollowTheRatesAndShuffleUniformly) {
  const ga::Draws draws = ga::PopulationSpec{}.draws(3);
  constexpr int kTrials = 120'000;
  int crossovers = 0;
  int mutations = 0;
  std::map<std::array<Gene, 5>, int> orders;
  for (std::uint32_t i = 0; i < kTrials; ++i) {
    crossovers += draws.crossover(i).happens ? 1 : 0;
    mutations += draws.mutation(i).happens ? 1 : 0;
    std::array<Gene, 5> row{};
    draws.shuffle(i, row.data(), 5);
    ++orders[row];
  }
  EXPECT_NEAR(crossovers, 0.75 * kTrials, 600);
  EXPECT_NEAR(mutations, 0.01 * kTrials, 140);
  EXPECT_EQ(orders.size(), 120);
  for (const auto& entry : orders) EXPECT_NEAR(entry.second, 1000, 140);
}

TEST(Roulette, FitnessIsThePapersFormula) {
  for (const double h : {0.0, 0.2, 1.0, 50.0}) {
    const ga::Fitness fitness(h, ga::CostSum::of(Cost{1} << 40));
    for (const double share : {0.0, 1e-6, 0.0078, 0.0079, 0.3, 0.999, 1.0}) {
      const double expected = 0x1p31 * (h * std::pow(1 - share, 0.1) + 1) / (h + 1);
      EXPECT_NEAR(static_cast<double>(fitness(static_cast<Cost>(share * 0x1p40))), expected, 3);
    }
  }
}

TEST(Roulette, SpinEqualsABinarySearchOnAnyWheel) {
  Random random(1);
  for (int trial = 0; trial < 2000; ++trial) {
    std::vector<std::uint64_t> wheel{static_cast<std::uint64_t>(random(1, 100))};
    for (auto size = random(0, 20); size > 0; --size)
      wheel.push_back(wheel.back() + random(1, 100));
    const std::uint64_t word =
        trial < 2 ? -static_cast<std::uint64_t>(trial) : random(0, Time{1} << 62) * 4ULL;
    const auto slot =
        std::upper_bound(wheel.begin(), wheel.end(), multiply_high(word, wheel.back()));
    ASSERT_EQ(ga::spin(wheel.data(), wheel.size(), word), slot - wheel.begin());
  }
}

TEST(Fingerprint, TellsNeighbouringSequencesApart) {
  std::vector<Gene> row = random_rows(200, 1, 1);
  std::set<std::uint32_t> seen{ga::fingerprint<Gene>(row)};
  for (std::size_t i = 0; i < 200; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      std::swap(row[i], row[j]);
      seen.insert(ga::fingerprint<Gene>(row));
      std::swap(row[i], row[j]);
    }
  }
  EXPECT_EQ(seen.size(), 1 + 200 * 199 / 2);
}

TEST(Evaluation, SortsEachSideAndLeavesTheStraddler) {
  const Problem problem({{2, 2, 1}, {4, 1, 1}, {9, 1, 1}, {6, 1, 9}, {1, 1, 9}, {2, 1, 18}}, 8);
  Schedule schedule{{0, 1, 2, 3, 5, 4}};
  reference::evaluate(problem, {}, schedule);
  EXPECT_THAT(schedule.sequence, ElementsAre(1, 0, 2, 4, 5, 3));  // 4 and 5 tie.
  EXPECT_EQ(schedule.start, 0);
  EXPECT_EQ(schedule.cost, 1 * 4 + 2 * 2 + 1 * 7 + 9 * 8 + 18 * 10 + 9 * 16);
}

TEST(Evaluation, TheMeanRuleRoundsTheWeightedMean) {
  const Problem problem({{2, 3, 9}, {4, 1, 9}, {1, 0, 9}}, 10);  // (3·2 + 1·6) / 4 = 3
  Schedule schedule{{0, 1, 2}};
  reference::evaluate(problem, {false, StartRule::kMean}, schedule);
  EXPECT_EQ(schedule.start, 7);
  schedule.sequence = {2, 1, 0};  // (1·5 + 3·7) / 4 = 6.5, and 3.5 rounds up
  reference::evaluate(problem, {false, StartRule::kMean}, schedule);
  EXPECT_EQ(schedule.start, 4);
}

TEST(Evaluation, NeverRaisesTheCostAndSettlesAtAFixedPoint) {
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    Random random(seed);
    const Problem problem =
        due_at(families()[seed % families().size()].jobs(random(1, 30), seed), random(0, 120));
    const std::vector<Gene> row = random_rows(problem.size(), 1, seed);
    Schedule schedule{{row.begin(), row.end()}};
    const Cost unsorted =
        cost_of(problem, schedule.sequence, best_start(problem, schedule.sequence));
    reference::evaluate(problem, {}, schedule);
    const Cost sorted = schedule.cost;
    reference::evaluate_to_fixpoint(problem, {}, schedule);
    Schedule again = schedule;
    reference::evaluate(problem, {}, again);
    ASSERT_TRUE(schedule.cost <= sorted && sorted <= unsorted && again == schedule) << seed;
    ASSERT_EQ(schedule.start, best_start(problem, schedule.sequence));
    ASSERT_EQ(schedule.cost, cost_of(problem, schedule.sequence, schedule.start));
  }
}

TEST(Replacement, RanksCopiesBehindAllDistinctIndividuals) {
  const Problem problem(benchmark_jobs(3, 1), 10);
  const auto batch = [](const std::vector<Gene>& genes, const std::vector<Cost>& costs) {
    ga::Batch made(3, costs.size());
    made.genes = genes;
    made.costs = costs;
    return made;
  };
  const auto survivors = [&](Duplicates duplicates) {
    reference::Population population(reference::model_of(problem),
                                     {.size = 3, .ga = {.duplicates = duplicates}});
    population.insert(0, batch({0, 1, 2, 0, 1, 2, 2, 1, 0}, {5, 5, 9}));
    population.replace(3);
    population.insert(0, batch({0, 1, 2, 1, 0, 2, 1, 2, 0}, {5, 7, 11}));
    population.replace(3);
    return population.read(ga::Group::kMembers, {0, 3}).costs;
  };
  EXPECT_THAT(survivors(Duplicates::kLast), ElementsAre(5, 7, 9));
  EXPECT_THAT(survivors(Duplicates::kKeep), ElementsAre(5, 5, 5));
}

}  // namespace
}  // namespace mega::testing
