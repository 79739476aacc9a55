#include "mega/solve.hpp"

#include <gmock/gmock.h>

#include "backends/backend_factory.hpp"
#include "backends/checked_population.hpp"
#include "ga/islands.hpp"
#include "mega/evaluator.hpp"
#include "solver/validation.hpp"
#include "support/families.hpp"
#include "support/refusal.hpp"

namespace mega::testing {
namespace {

constexpr Hardware kCpu{Backend::kCpu};

TEST(Mega, ReachesTheOptimumOfTheSmallBenchmarks) {
  for (const std::uint32_t n : {10, 20, 50}) {
    for (std::uint32_t k = 1; k <= (n < 50 ? 5 : 1); ++k) {
      for (const Time percent : {20, 40, 60, 80}) {
        const Problem problem = due_at(benchmark_jobs(n, k), percent);
        EXPECT_EQ(solve(problem, {.hardware = kCpu, .stop = {.stall_generations = 5 * n + 200}})
                      .schedule.cost,
                  solve(problem, {.algorithm = Algorithm::kExact}).schedule.cost)
            << n << ' ' << k << ' ' << percent;
      }
    }
  }
}

TEST(Mega, DefaultsTo50nIndividualsAndNSquaredGenerations) {
  const Solution solution =
      solve(due_at(benchmark_jobs(6, 1), 40), {.hardware = kCpu, .ga = {.mutation_rate = 0}});
  EXPECT_EQ(solution.generations, 36);
  EXPECT_EQ(solution.evaluations, 300 * 37);
  EXPECT_EQ(solution.stop_reason, StopReason::kGenerations);
}

TEST(Mega, IsThePapersAlgorithm2) {
  const Problem problem = due_at(benchmark_jobs(15, 1), 40);
  std::vector<std::pair<Cost, double>> expected;
  reference::Population(reference::model_of(problem), {.size = 61})
      .run([&](auto generation, const auto& population) {
        expected.emplace_back(population.best, population.sum.value() / population.size);
        return generation == 30;
      });
  std::vector<std::pair<Cost, double>> found;
  solve(problem, {.hardware = kCpu, .ga = {.population = 61, .generations = 30}},
        {.on_progress = [&](const Progress& now) { found.emplace_back(now.best, now.mean); }});
  EXPECT_EQ(found, expected);
}

TEST(Mega, OneSeedGivesOneDigestOnAnyThreadCount) {
  const Problem problem = due_at(benchmark_jobs(60, 1), 40);
  const auto digest = [&](Hardware hardware, std::uint64_t seed) {
    return solve(problem, {.hardware = hardware, .seed = seed, .ga = {.generations = 12}})
        .population_digest;
  };
  const auto expected = digest({Backend::kReference}, 1);
  EXPECT_EQ(digest({Backend::kCpu, 1}, 1), expected);
  EXPECT_EQ(digest({Backend::kCpu, 2}, 1), expected);
  EXPECT_NE(digest(kCpu, 2), expected);
  EXPECT_NE(digest(kCpu, 1 + (std::uint64_t{1} << 32)), expected);
}

TEST(Mega, TheFirstStoppingRuleMetEndsTheRun) {
  const Problem problem = due_at(benchmark_jobs(30, 1), 60);
  const auto until = [&](const StopRules& stop) {
    return solve(problem, {.hardware = kCpu, .stop = stop});
  };
  const Solution stalled = until({.stall_generations = 7});
  EXPECT_EQ(stalled.stop_reason, StopReason::kStall);
  EXPECT_EQ(stalled.generations, stalled.best_generation + 7);
  const Solution cheap = until({.cost = stalled.schedule.cost + 50});
  EXPECT_EQ(cheap.stop_reason, StopReason::kCost);
  EXPECT_LE(cheap.schedule.cost, stalled.schedule.cost + 50);
  EXPECT_LE(cheap.generations, stalled.best_generation);
  const Solution near = until({.gap = 0.05});
  EXPECT_EQ(near.stop_reason, StopReason::kGap);
  EXPECT_LE(near.gap(), 0.05);
  EXPECT_EQ(until({.seconds = 0}).stop_reason, StopReason::kSeconds);
}

TEST(Mega, ARunCutShortIsReplayedByItsGenerations) {
  const Problem problem = due_at(benchmark_jobs(30, 1), 60);
  const std::stop_source source;
  const auto stop_at_five = [&](const Progress& now) {
    if (now.generation == 5) source.request_stop();
  };
  const Solution cut = solve(problem, {.hardware = kCpu}, {source.get_token(), stop_at_five});
  EXPECT_EQ(cut.stop_reason, StopReason::kInterrupted);
  EXPECT_EQ(cut.generations, 5);
  EXPECT_EQ(cut.population_digest,
            solve(problem, {.hardware = kCpu, .ga = {.generations = 5}}).population_digest);
}

TEST(Mega, AStopWithinTheFirstPopulationStillGivesASchedule) {
  for (const Backend backend : {Backend::kCpu, Backend::kReference}) {
    const Solution solution =
        solve(due_at(benchmark_jobs(20, 1), 60), {.hardware = {backend, 1},
                                                  .ga = {.population = 400'000, .islands = 2},
                                                  .stop = {.seconds = 0}});
    EXPECT_EQ(solution.schedule.sequence.size(), 20);
    EXPECT_LT(solution.evaluations, 200'000);
    EXPECT_FALSE(solution.population_digest);
  }
}

TEST(Islands, SmallOnesShareTheThreadsBetweenThem) {
  const Problem problem = due_at(benchmark_jobs(50, 1), 20);
  const auto factory = open_cpu(problem, 2);
  const auto side_by_side = [&](std::uint32_t size, std::uint32_t islands) {
    const ga::PopulationSpec spec{.size = size, .local_islands = islands};
    const bool takes_turns = factory->island_loop(spec).target<decltype(&in_turn)>() != nullptr;
    return std::pair(!takes_turns, factory->platform(spec).threads);
  };
  if (side_by_side(100'000, 1).second < 2) GTEST_SKIP() << "there is only one core";
  EXPECT_EQ(side_by_side(250, 1), std::pair(false, 1U));
  EXPECT_EQ(side_by_side(250, 4), std::pair(true, 2U));
  EXPECT_EQ(side_by_side(100'000, 3), std::pair(false, 2U));
}

TEST(Islands, PassTheirBestRoundTheRing) {
  const Problem problem = due_at(benchmark_jobs(30, 1), 60);
  const auto factory = open_cpu(problem, 1);
  ga::Communicator alone;
  ga::Islands islands(
      30, {.size = 31, .ga = {.islands = 3}}, [&](auto& spec) { return factory->population(spec); },
      alone);
  const auto costs = [&] {
    std::vector<std::vector<Cost>> all;
    islands.for_each_batch([&](const ga::Batch& batch) { all.push_back(batch.costs); });
    return all;
  };
  islands.breed(0, Stopper());
  EXPECT_EQ(islands.replace().size, 31);
  const auto before = costs();
  EXPECT_NE(before[1], before[2]);
  islands.migrate();
  islands.replace();
  for (std::size_t i = 0; i < 3; ++i)
    EXPECT_THAT(costs()[(i + 1) % 3], ::testing::Contains(before[i][0]));
}

/// The cpu back end, but for one individual of generation 2.
class Faulty final : public ga::Population {
 public:
  Faulty(std::unique_ptr<Population> inner, ga::Group where, std::function<void(ga::Batch&)> spoil)
      : inner_(std::move(inner)), where_(where), spoil_(std::move(spoil)) {}

  [[nodiscard]] std::uint32_t slice() const override { return inner_->slice(); }
  void breed(std::uint32_t generation, ga::Range children) override {
    inner_->breed(generation_ = generation, children);
  }
  void insert(std::uint32_t first, const ga::Batch& batch) override {
    inner_->insert(first, batch);
  }
  ga::Statistics replace(std::uint32_t children) override { return inner_->replace(children); }
  ga::Batch read(ga::Group group, ga::Range range) override {
    ga::Batch batch = inner_->read(group, range);
    if (generation_ == 2 && group == where_) spoil_(batch);
    return batch;
  }

 private:
  std::unique_ptr<Population> inner_;
  ga::Group where_;
  std::function<void(ga::Batch&)> spoil_;
  std::uint32_t generation_ = 0;
};

TEST(Validation, NamesTheGenerationAndTheIndividual) {
  const Problem problem = due_at(benchmark_jobs(10, 1), 60);
  const ga::PopulationSpec spec{.size = 20, .readable_children = true};
  const auto run_with = [&](ga::Group where, void (*spoil)(ga::Batch&)) {
    return [=] {
      CheckedPopulation checked(
          std::make_unique<Faulty>(open_cpu(problem, 1)->population(spec), where, spoil),
          open_reference(problem)->population(spec), 10, spec);
      for (std::uint32_t generation = 0; generation < 4; ++generation) {
        checked.breed(generation, {0, 20});
        checked.replace(20);
      }
    };
  };
  EXPECT_THAT(run_with(ga::Group::kChildren, [](ga::Batch& batch) { ++batch.costs[7]; }),
              refuses<ValidationError>("generation 2, individual 7 of the children: cost"));
  EXPECT_THAT(run_with(ga::Group::kChildren, [](ga::Batch& batch) { ++batch.starts[19]; }),
              refuses<ValidationError>("generation 2, individual 19 of the children: start"));
  EXPECT_THAT(run_with(ga::Group::kMembers,
                       [](ga::Batch& batch) { std::swap(batch.row(3)[0], batch.row(3)[1]); }),
              refuses<ValidationError>("generation 2, individual 3 of the survivors: job"));
}

TEST(Validation, RefusesAWrongAnswer) {
  const Problem problem = due_at(benchmark_jobs(10, 1), 60);
  const Solution right = solve(problem, {.algorithm = Algorithm::kExact});
  const auto with = [&](void (*spoil)(Solution&)) {
    Solution wrong = right;
    spoil(wrong);
    return [=] { validate_answer(problem, wrong); };
  };
  EXPECT_THAT(with([](Solution& s) { ++s.schedule.cost; }),
              refuses<ValidationError>("reference has 841"));
  EXPECT_THAT(with([](Solution& s) { ++s.lower_bound; }),
              refuses<ValidationError>("lower bound 842"));
  EXPECT_THAT(with([](Solution& s) { s.schedule.sequence.pop_back(); }),
              refuses<ValidationError>("missing"));
}

TEST(Solve, RefusesBadOptionsAndWhatCannotFit) {
  const Problem problem = due_at(benchmark_jobs(10, 1), 60);
  EXPECT_THAT([&] { solve(problem, {.ga = {.population = 0}}); }, refuses("ga.population"));
  EXPECT_THAT([&] { solve(problem, {.ga = {.mutation_rate = std::nan("")}}); },
              refuses("ga.mutation_rate"));
  EXPECT_THAT([&] { solve(problem, {.ga = {.population = 3, .islands = 4}}); },
              refuses("ga.islands"));
  EXPECT_THAT([&] { solve(Problem(benchmark_jobs(kMaxGenes + 1, 1), 0)); },
              refuses("at most 65535"));
  EXPECT_THAT(
      [&] {
        solve(Problem(benchmark_jobs(60'000, 1), 0),
              {.hardware = kCpu, .ga = {.population = kMaxPopulation}});
      },
      refuses<UnavailableError>("would fit"));
}

TEST(Evaluator, RefusesArraysThatDoNotMatch) {
  Evaluator evaluator(due_at(benchmark_jobs(4, 1), 60), kCpu);
  std::vector<Gene> rows = random_rows(4, 3, 1);
  std::vector<Cost> costs(2);
  std::vector<Time> starts(2);
  EXPECT_THAT([&] { evaluator.evaluate(rows, rows, costs, starts); }, refuses("2 costs need"));
  EXPECT_THAT(
      [&] { evaluator.evaluate(std::span(rows).first(8), std::span(rows).last(8), costs, starts); },
      refuses("apart"));
}

}  // namespace
}  // namespace mega::testing
