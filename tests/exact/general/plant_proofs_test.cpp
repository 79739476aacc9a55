// Each rule and each method for plants faces brute force alone, with poor multipliers and a poor
// schedule. testing::mixed_plant() mixes all features.

#include <gmock/gmock.h>

#include "exact/general/plants/link_plant.hpp"
#include "exact/general/plants/plant_context.hpp"
#include "exact/general/plants/plant_subsets.hpp"
#include "exact/general/proofs/beam_search.hpp"
#include "exact/general/proofs/branch_and_bound.hpp"
#include "exact/general/proofs/sublimation.hpp"
#include "search/memetic/dispatching.hpp"
#include "support/plant_brute_force.hpp"
#include "support/plant_families.hpp"

namespace mega::exact::general {
namespace {

constexpr Cost kNoSchedule = kCostLimit / 4;

struct SmallPlant {
  explicit SmallPlant(GeneralProblem given)
      : problem(std::move(given)), plant(*reduce_plant(problem)) {
    const auto [miss, cost] = testing::plant_optimum(problem);
    optimum = miss == 0 ? cost / plant.cost_unit : kNoSchedule;
  }

  /// Good ones for every third seed, and noise on them for the others.
  [[nodiscard]] std::vector<double> multipliers(const Plant& grid, Cost upper,
                                                std::uint32_t seed) const {
    const MultiplierTask task{
        grid.least_costs(), 0.1, upper, upper, true, [](double) { return HUGE_VAL; }};
    std::vector<double> values = find_multipliers(grid, task, in_turn, limits)->point().multipliers;
    testing::Random random(seed);
    for (double& value : values) value += static_cast<double>(random(-30, 30) * (seed % 3)) / 7;
    return values;
  }

  /// `method` gets a context that starts from a dispatching rule, and must end in a proof.
  template <class Method>
  void expect_proof_by(const Method& method) const {
    Workers alone(1, {});
    const search::Breeder breeder(problem, search::make_local_search(problem));
    PlantContext context(
        plant, breeder, search::construct(problem, search::Scales(problem), 1, 0), 1, alone, limits,
        {[](const search::Individual&) {}, [&](Cost bound) { EXPECT_LE(bound, optimum); }});
    EXPECT_THROW(method(context), Proven);
    EXPECT_EQ(context.has_schedule() ? context.upper() : kNoSchedule, optimum);
  }

  GeneralProblem problem;
  Plant plant;
  Cost optimum;
  Limits limits;
};

/// Calls check(small, seed) for so many plants, of which most have a schedule.
template <class Check>
void for_small_plants(std::uint32_t count, const Check& check) {
  for (std::uint32_t seed = 0; seed < count && !::testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const SmallPlant small(testing::small_plant(seed));
    if (!small.plant.kinds.empty()) check(small, seed);
  }
}

struct Rules {
  bool idle_after;
  bool idle_before;
  bool exchange;
};

/// For each set of jobs, the best of all schedules on one machine that the rules leave.
std::vector<Cost> best_under(Rules rules, const MachineKind& kind, std::size_t n) {
  const std::size_t count = kind.operations.size();
  std::vector<Cost> best(std::size_t{1} << n, kNoSchedule);
  std::vector<std::vector<Cost>> by_end(count << n);  // By set and last operation.
  const auto extend = [&](std::size_t set, const Operation* last, const std::vector<Cost>& costs) {
    for (std::size_t i = 0; i < count; ++i) {
      const Operation& next = kind.operations[i];
      if ((set >> next.job & 1) != 0) continue;
      const Setup setup = kind.setup(last != nullptr ? last->family : kind.families, next.family);
      std::vector<Cost>& known = by_end[(set | std::size_t{1} << next.job) * count + i];
      known.resize(costs.size(), kNoSchedule);
      Cost with_idle = kNoSchedule;
      for (Time time = 0, end = setup.time + next.p; end <= next.ends.last; ++time, ++end) {
        const bool may_follow =
            last == nullptr || !rules.exchange || last->may_precede(time, next, end);
        const Cost before =
            std::min(may_follow ? costs[time] : kNoSchedule,
                     !rules.idle_before || next.may_idle_before(end) ? with_idle : kNoSchedule);
        if (end >= next.ends.first)
          known[end] = std::min(known[end], before + setup.cost + next.cost(end));
        if (last == nullptr || !rules.idle_after || last->may_idle_after(time))
          with_idle = std::min(with_idle, costs[time]);
      }
    }
    best[set] = std::min(best[set], std::ranges::min(costs));
  };
  std::vector<Cost> at_start(kind.horizon() + 1, kNoSchedule);
  at_start[kind.available_from] = 0;
  extend(0, nullptr, at_start);
  for (std::size_t state = 0; state < by_end.size(); ++state) {
    if (!by_end[state].empty())
      extend(state / count, &kind.operations[state % count], by_end[state]);
  }
  return best;
}

Cost optimum_under(Rules rules, const Plant& plant) {
  std::vector<Cost> done(std::size_t{1} << plant.size(), kNoSchedule);
  done[0] = 0;
  for (const MachineKind& kind : plant.kinds) {
    const std::vector<Cost> alone = best_under(rules, kind, plant.size());
    for (std::size_t machine = 0; machine < kind.machines.size(); ++machine) {
      for (std::size_t set = done.size() - 1; set > 0; --set) {
        for (std::size_t part = set; part > 0; part = (part - 1) & set)
          done[set] = std::min(done[set], done[set ^ part] + alone[part]);
      }
    }
  }
  return done.back();
}

TEST(ReducedPlant, KeepsTheOptimumUnderEachRuleAloneAndUnderAll) {
  for_small_plants(500, [](const SmallPlant& small, std::uint32_t) {
    for (const Rules rules : {Rules{false, false, false},
                              {true, false, false},
                              {false, true, false},
                              {false, false, true},
                              {true, true, true}})
      EXPECT_EQ(optimum_under(rules, small.plant), small.optimum);
  });
}

TEST(ReducedPlant, MergesLikeFamiliesAndMachinesAndTakesTheLargestUnits) {
  // Jobs 1 and 2 have the same set-ups. All are due long after the start, in hours given as
  // seconds.
  constexpr Time kHour = 3600;
  constexpr Time kDue = 1000 * kHour;
  const GeneralProblem problem({{kHour, 2, 4, kDue, kDue, 0, kNoLatestEnd, 0},
                                {2 * kHour, 2, 2, kDue, kDue, 0, kNoLatestEnd, 1},
                                {kHour, 6, 2, kDue, kDue, 0, kNoLatestEnd, 2}},
                               std::vector<Machine>(5),
                               {{3, {7, kHour, 3 * kHour, kHour, 7, 3 * kHour, 0, 0, 7}}});
  const Plant plant = *reduce_plant(problem);
  ASSERT_THAT(plant.kinds, ::testing::SizeIs(1));
  EXPECT_THAT(plant.kinds[0].machines, ::testing::ElementsAre(0, 1, 2));
  EXPECT_EQ(plant.kinds[0].families, 2U);
  EXPECT_LT(plant.kinds[0].horizon(), 30);
  EXPECT_EQ(plant.cost_unit, 2 * kHour);
}

TEST(Completions, BoundTheOptimumOnAnyGridWithAnyMultipliers) {
  Cost bounds = 0;
  Cost optima = 0;
  for_small_plants(1200, [&](const SmallPlant& small, std::uint32_t seed) {
    if (small.optimum == kNoSchedule) return;
    const Time step = seed % 2 == 0 ? 1 : 2 + seed % 5;
    const Cost cost_step = seed % 10 == 9 ? 3 : 1;
    const Plant grid = on_grid(small.plant, step, cost_step, Rounding::kDown);
    const Cost upper = small.optimum / cost_step + 1 + seed % 11 * 5;
    const std::vector<double> values = small.multipliers(grid, upper, seed);
    const Cost plain =
        Completions(grid, values, upper, {.uses_dominance = false}, in_turn, {}).bound();
    const Cost bound = Completions(grid, values, upper, {}, in_turn, {}).bound();
    EXPECT_LE(std::max(plain, bound) * cost_step, small.optimum);
    if (seed % 6 != 0) return;
    bounds += bound;
    optima += small.optimum;
  });
  EXPECT_GT(bounds, optima * 9 / 10);
}

TEST(PlantNetwork, KeepsAnOptimumThroughPruningAndSublimationWithAnyMultipliers) {
  for_small_plants(1200, [](const SmallPlant& small, std::uint32_t seed) {
    if (small.optimum == kNoSchedule) return;
    const Cost upper = small.optimum + 1 + seed % 2 * seed % 50;
    const Completions completions(small.plant, small.multipliers(small.plant, upper, seed), upper,
                                  {.keeps_rests = true}, in_turn, {});
    const Multipliers& multipliers = completions.multipliers();
    const PathModel model = path_model(small.plant, upper);
    Network network = link_plant(small.plant, model, completions, upper, {});
    const auto slack = [&] {
      const Length paths = network.shortest_paths(multipliers).length;
      EXPECT_LE(multipliers.bound(paths), small.optimum);
      return multipliers.slack(upper, paths);
    };
    network = network.pruned(multipliers, slack());
    for (JobIndex job = 0;
         model.all_machines() == 1 && job < std::min<std::size_t>(model.jobs(), seed % 11); ++job)
      network = sublimate(network, std::vector{job}, multipliers, slack(), {});
    slack();
    small.expect_proof_by([&](PlantContext& context) {
      for (const std::size_t width : {std::size_t{1} + seed % 3, kEndlessWidth}) {
        const BeamResult result = beam_search(network, multipliers, upper, width, {});
        EXPECT_TRUE(result.schedule || width != kEndlessWidth);
        if (result.schedule) context.offer(context.sequences_of(*result.schedule));
        context.raise_for_cheaper(result.bound);
      }
    });
  });
}

TEST(PlantTree, ProvesTheOptimumOrThatThereIsNoSchedule) {
  for_small_plants(500, [](const SmallPlant& small, std::uint32_t seed) {
    small.expect_proof_by([&](PlantContext& context) {
      const Cost upper = context.upper() + 1;
      const std::size_t n = small.plant.size();
      const std::vector<double> values =
          n > 4 ? small.multipliers(small.plant, upper, seed) : std::vector<double>(n);
      const PathModel model = path_model(small.plant, upper);
      const Completions completions(small.plant, values, upper, {.keeps_rests = true}, in_turn, {});
      const Network network = link_plant(small.plant, model, completions, upper, {});
      // With no metric the multipliers never move, so the tree has to do all the work.
      const std::vector<double> metric(n * n);
      BranchAndBound(context, network, values, metric).explore(kCostLimit);
    });
  });
}

TEST(PlantSubsets, ProveTheOptimumOrThatThereIsNoScheduleWithBoundsFromAnyGrid) {
  for_small_plants(1500, [](const SmallPlant& small, std::uint32_t seed) {
    small.expect_proof_by([&](PlantContext& context) {
      RelaxedPlant grid(small.plant, context.upper(), 1e6);
      grid.step = 1 + seed % 4;
      grid.cost_step = seed % 5 == 0 ? 2 : 1;
      grid.plant = on_grid(small.plant, grid.step, grid.cost_step, Rounding::kDown);
      const Cost upper = grid.on_grid(context.upper()) + 1;
      const Completions completions(grid.plant, small.multipliers(grid.plant, upper, seed), upper,
                                    {.uses_dominance = false, .keeps_rests = true}, in_turn, {});
      prove_by_subsets(context, small.plant, grid, completions);
    });
  });
}

}  // namespace
}  // namespace mega::exact::general
