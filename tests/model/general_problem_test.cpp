#include "mega/general_problem.hpp"

#include <gmock/gmock.h>

#include "mega/evaluator.hpp"
#include "mega/general_solve.hpp"
#include "model/support.hpp"
#include "support/refusal.hpp"

namespace mega::testing {
namespace {

/// The example of docs/machines.md.
struct Mixers {
  [[nodiscard]] GeneralProblem problem() const { return {jobs, machines, tables}; }

  std::vector<GeneralJob> jobs{{.alpha = 1, .beta = 5, .due = 8, .latest_end = 20, .family = 0},
                               {.alpha = 2, .beta = 6, .due = 8, .family = 1}};
  std::vector<Machine> machines{{.p = {6, 4}}, {.p = {kBarred, 4}, .available_from = 3}};
  std::vector<SetupTable> tables{{2, {0, 1, 5, 0}, {0, 10, 80, 0}, {0, 1}}};
};

TEST(GeneralProblem, CostsEarlinessTardinessAndSetups) {
  const GeneralProblem problem = Mixers().problem();
  EXPECT_EQ(problem.cost_of(std::vector<Assignment>{{0, 0, 2}, {1, 1, 4}}), 0);
  EXPECT_EQ(problem.cost_of(std::vector<Assignment>{{0, 0, 0}, {1, 0, 7}}), 2 + 10 + 3 * 6);
  EXPECT_EQ(problem.cost_of(std::vector<Assignment>{{0, 0, 10}, {1, 0, 1}}), 8 * 5 + 80 + 3 * 2);
}

TEST(GeneralProblem, NamesWhatBreaksASchedule) {
  const auto checking = [](Assignment first, Assignment second) {
    return [=] { return Mixers().problem().cost_of(std::vector{first, second}); };
  };
  EXPECT_THAT(checking({0, 1, 9}, {1, 0, 4}), refuses("job 0 is on machine 1, which is barred"));
  EXPECT_THAT(checking({0, 0, 0}, {1, 0, 6}), refuses("set-up after job 0 lasts until 7"));
  EXPECT_THAT(checking({0, 0, 0}, {1, 1, 3}), refuses("set-up as the first job lasts until 4"));
  EXPECT_THAT(checking({0, 0, 15}, {1, 1, 4}),
              refuses("job 0 starts at 15, and so passes its latest end, 20"));
  const GeneralProblem waits({{1, 1, 1, 1}}, std::vector<Machine>{{.available_from = 2}});
  EXPECT_THAT([&] { return waits.cost_of(std::vector<Assignment>{{0, 0, 1}}); },
              refuses("is available from 2"));
}

TEST(GeneralProblem, RefusesAPlantByPlaceAndCause) {
  const auto with = [](void (*spoil)(Mixers&)) {
    Mixers mixers;
    spoil(mixers);
    return [=] { return mixers.problem(); };
  };
  EXPECT_THAT(with([](Mixers& m) { m.machines[0].p[0] = kBarred; }),
              refuses("job 1: every machine is barred"));
  EXPECT_THAT(with([](Mixers& m) { m.machines[1].p[1] = 0; }), refuses("job 2: p must be above 0"));
  EXPECT_THAT(with([](Mixers& m) { m.machines[1].p.pop_back(); }),
              refuses("machine 2: p has 1 durations for 2"));
  EXPECT_THAT(with([](Mixers& m) { m.machines[1].setups = 1; }),
              refuses("machine 2: there is no table 1"));
  EXPECT_THAT(with([](Mixers& m) { m.machines[0].available_from = -1; }),
              refuses("machine 1: available_from"));
  EXPECT_THAT(with([](Mixers& m) { m.jobs[1].family = 2; }),
              refuses("job 2: there is no family 2"));
  EXPECT_THAT(with([](Mixers& m) { m.tables[0].time.pop_back(); }),
              refuses("time needs 4 entries, not 3"));
  EXPECT_THAT(with([](Mixers& m) { m.tables[0].cost[2] = -4; }),
              refuses("cost has the negative entry -4"));
  EXPECT_THAT(with([](Mixers& m) { m.tables[0].cost[2] = Cost{1} << 61; }), refuses("2^61"));
}

TEST(GeneralProblem, HasOnlyTheFeaturesThatMatter) {
  Mixers mixers;
  EXPECT_EQ(mixers.problem().features(),
            (Features{Feature::kSeveralMachines, Feature::kBarredMachines, Feature::kSetups,
                      Feature::kAvailability, Feature::kLatestEnds}));
  mixers.jobs[0].latest_end = kNoLatestEnd;
  mixers.machines = {{.p = {6, 4}}};
  EXPECT_FALSE(as_common_due_date(mixers.problem()));
  mixers.tables = {{2, {0, 0, 0, 0}}};
  EXPECT_EQ(as_common_due_date(mixers.problem()).value().total_time(), 10);
}

TEST(GeneralProblem, AMachineWithoutDurationsTakesTheJobsOwn) {
  const GeneralProblem problem({{5, 1, 1, 9}}, std::vector<Machine>{{}, {.p = {3}}});
  EXPECT_EQ(problem.duration(0, 0), 5);
  EXPECT_EQ(problem.duration(1, 0), 3);
}

TEST(Scoring, PutsMissesBehindEveryCostAndNearerOnesFirst) {
  for (const Rate rate : {Rate{1}, Rate{1} << 54}) {
    const GeneralProblem problem({{9, rate, rate, 5, 5, 0, 3}, {9, rate, rate, 5}});
    const Scoring& scoring = problem.scoring();
    const Cost worst = 2 * rate * problem.horizon();
    EXPECT_LT(scoring.score(worst, 0), scoring.score(0, 1));
    EXPECT_LT(scoring.score(worst / 2, 1), scoring.score(worst, 1));
    EXPECT_LT(scoring.score(worst, 1), scoring.score(0, 2));
    EXPECT_LT(scoring.score(worst, 4 * problem.horizon()), kCostLimit);
    EXPECT_EQ(scoring.miss_in(scoring.score(worst, 7)), 7);
    EXPECT_EQ(scoring.miss_in(worst), 0);
  }
}

TEST(Release11, ItsNamesStillGiveItsAnswers) {
  const DatedProblem problem({{4, 1, 5, 10}, {3, 2, 1, 11}, {5, 1, 2, 6, 4, 3}}, 3);
  const auto [p, alpha, beta, due, due_from, release] = problem.jobs()[2];
  EXPECT_EQ(p + alpha + beta + due + due_from + release, 21);
  const auto timing_of = &best_timing;  // Neither is overloaded.
  const auto cost = &cost_of_assignments;
  EXPECT_EQ(cost(problem, timing_of(problem, std::vector<JobIndex>{0, 1, 4, 3, 2})), 6);
  EXPECT_EQ(solve_dated(problem, {.algorithm = Algorithm::kExact}).schedule.cost, 4);
  std::vector<Gene> row{0, 1, 4, 3, 2};
  std::array<Cost, 2> results{};
  Evaluator::dated(problem).evaluate(row, row, {results.data(), 1}, {&results[1], 1});
  EXPECT_THAT(results, ::testing::ElementsAre(6, 3));

  Options options = dated_options();
  options.ga.generations = 10;
  EXPECT_EQ(solve_dated(generate_dated_problem({30, 3, true, true}, 1), options).population_digest,
            0x0678c7e02b7f4101U);
  EXPECT_THAT([] { DatedProblem({{0, 1, 1, 5}}); }, refuses("job 1: p must be above 0"));
}

}  // namespace
}  // namespace mega::testing
