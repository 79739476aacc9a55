#include "exact/general/plant_strategy.hpp"

#include "exact/general/plants/link_plant.hpp"
#include "exact/general/plants/plant_bound.hpp"
#include "exact/general/plants/plant_subsets.hpp"
#include "exact/general/proofs/proof.hpp"

namespace mega::exact::general {
namespace {

// These only share out the time, and no result depends on them. They were set by trial on generated
// plants and on the sets of docs/performance.md. Work is in rough nanoseconds.

constexpr std::size_t kUsualJobs = 50;

/// Local search before the first bound, for each n³ and at most.
constexpr std::int64_t kOpeningWorkOfPlant = 1000;
constexpr std::int64_t kLongestOpening = 50'000'000;
constexpr std::size_t kMostJobsToOpen = 2000;  ///< With more, one generation takes longer.

/// Local search before the network, for each of its arcs and at most.
constexpr double kSearchWorkForArc = 15;
constexpr double kMostWorkBeforeNetwork = 300e6;

/// Up to so many jobs, the program over subsets is quick even with a poor bound. With more, it is
/// the last resort.
constexpr std::size_t kFewJobs = 12;
constexpr double kCellsForFewJobs = 200e3;
constexpr double kAscentWorkForFewJobs = 100e6;
constexpr double kCellsForSubsets = 5e6;

/// The first multipliers are those of identical machines, and so are far off for a plant.
constexpr double kHeatOfIdentical = 0.015;
constexpr double kHeatOfPlant = 0.08;

constexpr double kMostCells = 200e6;
/// With one kind and up to so many jobs the network is likely to follow, on which the multipliers
/// move faster.
constexpr std::size_t kMostJobsForShortAscent = 100;
constexpr double kShortAscentWork = 1.5e9;
constexpr double kLongAscentWork = 30e9;
constexpr double kMostArcsToTry = 150e6;

bool has_place_for_each_job(const Plant& plant) {
  std::vector<bool> has_place(plant.size());
  plant.for_each_operation([&](const Operation& one) { has_place[one.job] = true; });
  return std::ranges::find(has_place, false) == has_place.end();
}

/// The steps on one grid.
class OnGrid {
 public:
  OnGrid(PlantContext& context, std::vector<double> start, double most_cells)
      : context_(context),
        grid_(context.plant, context.upper(), most_cells),
        start_(std::move(start)) {
    const std::vector<double> alone = grid_.plant.least_costs();
    for (JobIndex j = 0; j < alone.size(); ++j)
      start_[j] = std::max(start_[j] / static_cast<double>(grid_.plant.cost_unit), alone[j]);
  }

  void try_subsets(double bound_work) {
    const std::optional<QuasiNewton> ascent =
        multipliers(false, [&](double done) { return bound_work - done; });
    const Completions completions = complete(ascent ? ascent->point().multipliers : start_,
                                             {.uses_dominance = false, .keeps_rests = true});
    prove_by_subsets(context_, context_.plant, grid_, completions);
  }

  void bound_and_try_network(TimeShare& share) {
    const Plant& plant = grid_.plant;
    const bool has_one_kind = plant.kinds.size() == 1;
    const double most = has_one_kind && plant.size() <= kMostJobsForShortAscent && grid_.is_exact()
                            ? kShortAscentWork
                            : kLongAscentWork;
    const double began = share.seconds();
    const std::optional<QuasiNewton> ascent = multipliers(true, [&](double done) {
      share.give_early_turn();
      // Until it has run for a while, counted work is taken at its word.
      const double speed = (done + 1e8) / (share.seconds() - began + 0.1);
      return std::min(most - done, speed * share.spare_seconds());
    });
    if (!ascent) return;
    const std::vector<double>& values = ascent->point().multipliers;
    complete(values, {});
    if (!grid_.is_exact() || !fits_network(plant)) return;

    share.begin_proof();
    // A better schedule makes the network smaller.
    const auto arcs = [&] {
      return arcs_to_try(plant, values, context_.upper() - context_.lower());
    };
    context_.improve(
        static_cast<std::int64_t>(std::min(kSearchWorkForArc * arcs(), kMostWorkBeforeNetwork)));
    if (arcs() > kMostArcsToTry) return;
    const PathModel model = path_model(plant, context_.upper());
    Network network = link_plant(plant, model, complete(values, {.keeps_rests = true}),
                                 context_.upper(), context_.limits);
    prove(context_, std::move(network), values, ascent->metric());
  }

 private:
  [[nodiscard]] Cost upper() const { return grid_.on_grid(context_.upper()); }
  /// Each kind of machine has a graph of its own.
  [[nodiscard]] ForEach for_each_kind() const {
    return context_.workers.in_parallel(context_.limits.most_graphs);
  }

  std::optional<QuasiNewton> multipliers(bool uses_dominance,
                                         std::function<double(double)> work_left) {
    return find_multipliers(
        grid_.plant,
        {start_, is_plant(context_.problem()) ? kHeatOfPlant : kHeatOfIdentical, upper(),
         context_.typical_cost() / grid_.cost_step, uses_dominance, std::move(work_left)},
        for_each_kind(), context_.limits);
  }

  Completions complete(const std::vector<double>& multipliers, Completions::Options options) {
    Completions completions(grid_.plant, multipliers, upper(), options, for_each_kind(),
                            context_.limits);
    context_.raise_for_cheaper(std::min(completions.bound(), upper()) * grid_.cost_step);
    return completions;
  }

  PlantContext& context_;
  RelaxedPlant grid_;
  std::vector<double> start_;
};

}  // namespace

bool is_proof_likely(const Plant& plant) { return plant.size() <= kUsualJobs; }

void run_strategy(PlantContext& context, const std::vector<double>& start, TimeShare& share) {
  if (!has_place_for_each_job(context.plant)) context.raise_for_cheaper(kCostLimit);
  const std::size_t n = context.plant.size();
  if (n <= kMostJobsToOpen)
    context.improve(
        std::min(kOpeningWorkOfPlant * static_cast<std::int64_t>(n * n * n), kLongestOpening));
  if (n <= kFewJobs) OnGrid(context, start, kCellsForFewJobs).try_subsets(kAscentWorkForFewJobs);
  OnGrid(context, start, kMostCells).bound_and_try_network(share);
  if (n <= CostProfile::kMostJobs)
    OnGrid(context, start, kCellsForSubsets).try_subsets(kShortAscentWork);
}

}  // namespace mega::exact::general
