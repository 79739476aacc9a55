#include "search/memetic/breeder.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

#include "model/support.hpp"
#include "search/memetic/crossover.hpp"
#include "search/memetic/cut.hpp"

namespace mega::search {

Breeder::Breeder(const GeneralProblem& problem, std::unique_ptr<const LocalSearch> local_search)
    : scheme_(problem),
      local_search_(std::move(local_search)),
      interchangeable_(has_interchangeable_machines(problem)) {}

Individual Breeder::breed(const Individual& parent, const Individual& mate, const Recipe& recipe,
                          const Parallelism& parallelism) const {
  const auto from = [&](const Individual& start) {
    return recipe.annealing.moves == 0 ? start : annealed(start, recipe.annealing, parallelism);
  };
  if (recipe.crossover == Recipe::kNone) return from(parent);
  if (recipe.crossover == Recipe::kOrder)
    return from({problem(), order_crossover(parent, mate, recipe.crossover_dice())});
  const Individual mixed = best_crossed(parent, mate, recipe, parallelism);
  return from(mixed.score < parent.score ? mixed : parent);
}

/// The jobs around one cut are too few to share, so each worker tries a cut of its own. On a tie
/// the first worker wins, whichever thread ends first.
Individual Breeder::best_crossed(const Individual& own, const Individual& mate,
                                 const Recipe& recipe, const Parallelism& parallelism) const {
  Individual best;
  std::size_t best_worker = 0;
  std::mutex mutex;
  parallelism.for_each(parallelism.workers, [&](std::size_t worker) {
    if (parallelism.limits.must_stop()) return;
    Recipe varied = recipe;
    if (worker > 0) varied.annealing.seed = Dice(recipe.annealing.seed ^ 2, worker).word();
    Individual child = crossed(own, mate, varied);
    const std::scoped_lock lock(mutex);
    if (std::pair(child.score, worker) >= std::pair(best.score, best_worker)) return;
    best = std::move(child);
    best_worker = worker;
  });
  return best;
}

Individual Breeder::crossed(const Individual& own, const Individual& mate,
                            const Recipe& recipe) const {
  const Cut cut = choose_cut(own, mate, static_cast<unsigned>(problem().size()), scheme_.scales(),
                             recipe.crossover_dice());
  const Individual& head = cut.own_head ? own : mate;
  const Sequences& tail = (cut.own_head ? mate : own).sequences;
  const Individual child(problem(), join(head, tail, cut.moment, interchangeable_));

  std::vector<Time> ends = child.ends;
  std::ranges::sort(ends);
  const auto at =
      static_cast<std::size_t>(std::ranges::lower_bound(ends, cut.moment) - ends.begin());
  const std::size_t reach = std::size_t{tuning::kMendingReach} * problem().machines();
  Annealing plan = recipe.mending();
  if (at > reach) plan.from = ends[at - reach];
  if (at + reach < ends.size()) plan.until = ends[at + reach];
  return annealed(child, plan);
}

Individual Breeder::annealed(const Individual& start, const Annealing& plan,
                             const Parallelism& parallelism) const {
  Sequences sequences = start.sequences;
  if (parallelism.workers > 1) {
    anneal_in_rounds(problem(), *local_search_, sequences, start.ends, plan, parallelism);
  } else {
    local_search_->anneal(sequences, start.ends, plan);
  }
  return {problem(), std::move(sequences)};
}

}  // namespace mega::search
