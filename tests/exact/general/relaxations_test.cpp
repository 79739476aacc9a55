// Local search solves small problems before most of the solver has run. So each part also faces
// brute force alone, with poor multipliers and a poor schedule.

#include <gmock/gmock.h>

#include <numeric>
#include <set>

#include "exact/general/proofs/beam_search.hpp"
#include "exact/general/proofs/branch_and_bound.hpp"
#include "exact/general/proofs/sublimation.hpp"
#include "exact/general/proofs/subset_program.hpp"
#include "exact/general/relaxations/coarse_problem.hpp"
#include "exact/general/relaxations/first_metric.hpp"
#include "search/iterated/construction.hpp"
#include "support/general_brute_force.hpp"
#include "support/refusal.hpp"

namespace mega::exact::general {
namespace {

struct SmallCase {
  explicit SmallCase(std::uint32_t seed) : SmallCase(testing::small_general_problem(seed)) {}
  explicit SmallCase(const GeneralProblem& problem)
      : instance(problem), optimum(testing::general_optimum(problem) / instance.cost_unit) {}

  [[nodiscard]] CapacityRelaxation capacity() const {
    CapacityRelaxation relaxation(instance, 1);
    while (relaxation.cool({})) {
    }
    return relaxation;
  }

  [[nodiscard]] Network network(const PathModel& model, const Multipliers& multipliers,
                                const CapacityRelaxation& relaxation, Cost upper) const {
    TimeGraph graph(instance, model, relaxation, upper, {});
    const Length shortest = graph.shortest_paths(multipliers).length;
    EXPECT_LE(multipliers.bound(shortest), optimum);
    const Length slack = multipliers.slack(upper, shortest);
    graph = graph.pruned(multipliers, slack);
    graph.shortest_paths(multipliers);
    return link_neighbours(graph, multipliers, slack, {});
  }

  /// `method` gets bounds that start from a dispatching rule, and must end in a proof.
  template <class Method>
  void expect_proof_by(const Method& method) const {
    Workers alone(1, {});
    const Limits limits;
    IdenticalContext context(
        instance, 1, alone, limits,
        {[](const search::Timetable&) {}, [&](Cost bound) { EXPECT_LE(bound, optimum); }});
    EXPECT_THROW(method(context), Proven);
    EXPECT_EQ(context.upper(), optimum);
  }

  ReducedProblem instance;
  Cost optimum;
};

// The relaxation is told of one machine where there are three, which makes its bound unsound.
TEST(Bounds, AnUnsoundBoundIsAnErrorAndNoProof) {
  const GeneralProblem problem = testing::GeneralFamily{30, 3, false, false, 20, 1}.problem(1);
  const ReducedProblem instance(problem);
  const ReducedProblem wrong(instance.jobs, 1);
  CapacityRelaxation unsound(wrong, 1);
  while (unsound.cool({})) {
  }
  Workers alone(1, {});
  const Limits limits;
  IdenticalContext context(instance, 1, alone, limits,
                           {[](const search::Timetable&) {}, [](Cost) {}});
  const auto is_refused = testing::refuses<ValidationError>("above a known schedule");
  EXPECT_THAT([&] { context.raise(unsound.bound()); }, is_refused);
  // One that is below the first schedule shows once a better one is found.
  context.raise(context.upper() - 1);
  EXPECT_THAT([&] { context.improve(1'000'000); }, is_refused);
}

TEST(CapacityRelaxation, BoundsSmallOptimaClosely) {
  Cost bounds = 0;
  Cost optima = 0;
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    const SmallCase small(seed);
    bounds += small.capacity().bound();
    optima += small.optimum;
  }
  EXPECT_GT(bounds, optima * 8 / 10);
}

TEST(Network, KeepsAnOptimumThroughPruningAndSublimationWithAnyMultipliers) {
  for (std::uint32_t seed = 0; seed < 2000; ++seed) {
    SCOPED_TRACE(seed);
    const SmallCase small(seed);
    const ReducedProblem& instance = small.instance;
    testing::Random random(seed);
    const Cost upper = small.optimum + (seed % 2 == 0 ? 1 : random(1, 50));
    const CapacityRelaxation capacity = small.capacity();
    ASSERT_LE(capacity.bound(), small.optimum);
    std::vector<double> values = capacity.least_costs();
    for (double& value : values) value += static_cast<double>(random(-30, 30) * (seed % 3)) / 7;
    const PathModel model = path_model(instance, upper);
    const Multipliers multipliers(model.fixed_point, values);

    Network network = small.network(model, multipliers, capacity, upper);
    const auto slack = [&] {
      const Length shortest = network.shortest_paths(multipliers).length;
      EXPECT_LE(multipliers.bound(shortest), small.optimum);
      return multipliers.slack(upper, shortest);
    };
    network = network.pruned(multipliers, slack());
    for (JobIndex job = 0;
         instance.machines == 1 && job + 1 < std::min<std::size_t>(instance.size(), seed % 11);
         job += 2)
      network = sublimate(network, std::vector{job, job + 1}, multipliers, slack(), {});
    slack();

    const BeamResult whole = beam_search(network, multipliers, upper, 1'000'000, {});
    EXPECT_EQ(whole.bound, kCostLimit);
    const auto cost_of = [&](const BeamResult& result) {
      if (!result.schedule) return kCostLimit;
      Sequences sequences;
      for (const Visits& visits : *result.schedule) {
        sequences.emplace_back(visits.size());
        std::ranges::transform(visits, sequences.back().begin(), &Visit::job);
      }
      return search::Timetable(instance, sequences).cost();
    };
    ASSERT_EQ(cost_of(whole), small.optimum);
    const BeamResult narrow = beam_search(network, multipliers, upper, 1 + seed % 3, {});
    ASSERT_LE(std::min(narrow.bound, cost_of(narrow)), small.optimum);
  }
}

TEST(Sublimation, OfAllJobsMakesTheShortestPathAnOptimalSchedule) {
  for (std::uint32_t seed = 0; seed < 200; ++seed) {
    const SmallCase small(GeneralProblem(testing::small_general_problem(seed).jobs()));
    const Cost upper = 2 * small.optimum + 1;
    const PathModel model = path_model(small.instance, upper);
    const Multipliers none(model.fixed_point, {});
    Network network = small.network(model, none, small.capacity(), upper);
    std::vector<JobIndex> all(small.instance.size());
    std::iota(all.begin(), all.end(), 0);
    const Length slack = none.slack(upper, network.shortest_paths(none).length);
    const Paths path = sublimate(network, all, none, slack, {}).shortest_paths(none);
    EXPECT_EQ(path.of_kind[0].size(), all.size());
    EXPECT_EQ(none.bound(path.length), small.optimum) << "seed " << seed;
  }
}

TEST(BranchAndBound, ProvesTheOptimumAlone) {
  for (std::uint32_t seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    const SmallCase small(seed);
    small.expect_proof_by([&](IdenticalContext& context) {
      const Cost upper = context.upper() + 1;
      const CapacityRelaxation capacity = small.capacity();
      const std::vector<double> zeros(small.instance.size());
      const PathModel model = path_model(small.instance, upper);
      const Network network = small.network(model, {model.fixed_point, zeros}, capacity, upper);
      // With no metric the multipliers never move, so the tree has to do all the work.
      const std::vector<double> metric = zeros.size() > 5
                                             ? first_metric(small.instance, capacity, upper)
                                             : std::vector<double>(zeros.size() * zeros.size());
      BranchAndBound(context, network, zeros, metric).explore(kCostLimit);
    });
  }
}

TEST(SubsetProgram, ProvesTheOptimumAlone) {
  for (std::uint32_t seed = 0; seed < 1000; ++seed) {
    SCOPED_TRACE(seed);
    const SmallCase small(seed);
    small.expect_proof_by([&](IdenticalContext& context) {
      prove_by_subsets(context, small.capacity(), 1'000'000'000);
    });
  }
}

TEST(CoarseProblem, IsARelaxationAndGivesBackEveryJob) {
  Cost bounds = 0;
  Cost optima = 0;
  for (std::uint32_t seed = 0; seed < 1000; ++seed) {
    const SmallCase small(seed);
    const CoarseProblem coarse(small.instance, std::min<Time>(2 + seed % 3, small.instance.longest),
                               seed % 7 == 0 ? 2 : 1);
    Workers alone(1, {});
    const Limits limits;
    IdenticalContext on_grid(coarse.problem(), 1, alone, limits,
                             {[](const search::Timetable&) {}, [](Cost) {}});
    EXPECT_THROW(prove_by_subsets(on_grid, {coarse.problem(), 1}, 1'000'000'000), Proven);
    ASSERT_LE(coarse.fine_bound(on_grid.upper()), small.optimum) << "seed " << seed;
    bounds += coarse.fine_bound(on_grid.upper());
    optima += small.optimum;

    Sequence jobs;
    for (const Sequence& sequence :
         coarse.fine_sequences(on_grid.best().sequences(), search::dispatch(small.instance)))
      jobs.insert(jobs.end(), sequence.begin(), sequence.end());
    ASSERT_EQ(std::set(jobs.begin(), jobs.end()).size(), small.instance.size());
    ASSERT_EQ(jobs.size(), small.instance.size());
  }
  EXPECT_GT(bounds, optima / 4);
}

TEST(SpaceDilation, ClimbsANarrowRidge) {
  // -|x + y - 3| - 1000 |x - y - 1|, whose top is (2, 1).
  SpaceDilation steps({-7, 5}, {1, 0, 0, 1}, 3);
  for (int step = 0; step < 300; ++step) {
    const std::vector<double>& at = steps.point();
    const double along = at[0] + at[1] > 3 ? -1 : 1;
    const double across = at[0] - at[1] > 1 ? -1000 : 1000;
    steps.step(std::vector{along + across, along - across}, 13'005);
  }
  EXPECT_THAT(steps.point(), ::testing::Pointwise(::testing::DoubleNear(1e-3), {2.0, 1.0}));
}

}  // namespace
}  // namespace mega::exact::general
