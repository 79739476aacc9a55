#include "search/memetic/breeder.hpp"

#include <algorithm>
#include <utility>

#include "model/support.hpp"
#include "search/memetic/crossover.hpp"
#include "search/memetic/cut.hpp"

namespace mega::search {
namespace {

std::vector<Time> sorted_ends(const Individual& individual) {
  std::vector<Time> ends = individual.ends;
  std::ranges::sort(ends);
  return ends;
}

}  // namespace

Breeder::Breeder(const GeneralProblem& problem, std::unique_ptr<const LocalSearch> local_search)
    : scheme_(problem),
      local_search_(std::move(local_search)),
      interchangeable_(has_interchangeable_machines(problem)) {}

Individual Breeder::breed(const Individual& parent, const Individual& mate,
                          const Recipe& recipe) const {
  const auto from = [&](const Individual& start) {
    return recipe.annealing.moves == 0 ? start
                                       : Individual(problem(), annealed(start, recipe.annealing));
  };
  if (recipe.crossover == Recipe::kNone) return from(parent);
  if (recipe.crossover == Recipe::kOrder)
    return from({problem(), order_crossover(parent, mate, recipe.crossover_dice())});
  const Individual mixed = crossed(parent, mate, recipe);
  return from(mixed.score < parent.score ? mixed : parent);
}

Individual Breeder::crossed(const Individual& own, const Individual& mate,
                            const Recipe& recipe) const {
  const Cut cut = choose_cut(own, mate, static_cast<unsigned>(problem().size()), scheme_.scales(),
                             recipe.crossover_dice());
  const Individual& head = cut.own_head ? own : mate;
  const Sequences& tail = (cut.own_head ? mate : own).sequences;
  const Individual child(problem(),
                         join(head.sequences, tail, head, cut.moment, tail, interchangeable_));

  const std::vector<Time> ends = sorted_ends(child);
  const auto at =
      static_cast<std::size_t>(std::ranges::lower_bound(ends, cut.moment) - ends.begin());
  const std::size_t reach = std::size_t{tuning::kMendingReach} * problem().machines();
  Annealing plan = recipe.mending();
  if (at > reach) plan.from = ends[at - reach];
  if (at + reach < ends.size()) plan.until = ends[at + reach];
  return {problem(), annealed(child, plan)};
}

Individual Breeder::breed_in_stretches(const Individual& parent, const Annealing& plan,
                                       std::size_t stretches, const ForEach& for_each) const {
  const std::vector<Time> ends = sorted_ends(parent);
  // No move crosses a border, so the borders differ from one generation to the next.
  const std::size_t length = ends.size() / stretches;
  const std::size_t shift = Dice(~plan.seed, 0).below(static_cast<unsigned>(length / 2));
  const auto border = [&](std::size_t k) { return ends[k * length - length / 4 + shift]; };
  std::vector<Sequences> results(stretches);
  for_each(stretches, [&](std::size_t k) {
    Annealing part = plan;
    part.seed = Dice(~plan.seed, k + 1).word();
    if (k > 0) part.from = border(k) + 1;
    if (k + 1 < stretches) part.until = border(k + 1);
    results[k] = annealed(parent, part);
  });
  for (std::size_t k = stretches - 1; k > 0; --k)
    results[k - 1] =
        join(results[k - 1], results[k], parent, border(k), parent.sequences, interchangeable_);
  return {problem(), std::move(results[0])};
}

Sequences Breeder::annealed(const Individual& start, const Annealing& plan) const {
  Sequences sequences = start.sequences;
  local_search_->anneal(sequences, start.ends, plan);
  return sequences;
}

}  // namespace mega::search
