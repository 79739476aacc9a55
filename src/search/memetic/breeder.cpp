#include "search/memetic/breeder.hpp"

#include <algorithm>
#include <utility>

#include "model/support.hpp"
#include "search/annealing/tuning.hpp"
#include "search/memetic/crossover.hpp"
#include "search/memetic/dispatching.hpp"
#include "search/memetic/replacement.hpp"

namespace mega::search {
namespace {

std::vector<Time> sorted_ends(const Individual& individual) {
  std::vector<Time> ends = individual.ends;
  std::ranges::sort(ends);
  return ends;
}

std::uint64_t child_moves(const GeneralProblem& problem) {
  const std::uint64_t each =
      is_recombined(problem)
          ? tuning::kRecombinedMovesPerJob + tuning::kRecombinedMovesPerPlace * problem.machines()
          : tuning::kChildMovesPerJob;
  return std::clamp<std::uint64_t>(each * problem.size(), tuning::kLeastChildMoves,
                                   tuning::kMostChildMoves);
}

/// Each member has one child, but the worst give theirs to the best. A cooling starts with one from
/// the best so far.
const Individual& parent_of(const Generation& generation, std::size_t index) {
  const std::size_t last = generation.members.size() - 1;
  if (generation.stage.from == 0 && index == last) return generation.members[0];
  const std::size_t replaced = (last * tuning::kReplaced + 50) / 100;
  return generation.members[index + replaced > last ? last + 1 - index : index];
}

/// Another member that breeds, if the child is to have two parents.
const Individual* mate_of(const Generation& generation, std::size_t index, Dice dice) {
  const auto others = static_cast<unsigned>(generation.members.size() - 2);
  if (others == 0 || dice.word() % (1ULL << 32) >= generation.crossover_odds) return nullptr;
  return &generation.members[1 + (index + dice.below(others)) % (others + 1)];
}

}  // namespace

bool is_recombined(const GeneralProblem& problem) {
  return problem.features().has(Feature::kSetups) &&
         problem.size() <= tuning::kMostJobsRecombined &&
         problem.machines() <= tuning::kMostMachinesRecombined;
}

Breeder::Breeder(const GeneralProblem& problem, std::unique_ptr<const LocalSearch> local_search)
    : problem_(problem),
      local_search_(std::move(local_search)),
      scales_(problem),
      interchangeable_(has_interchangeable_machines(problem)),
      recombined_(is_recombined(problem)),
      moves_(child_moves(problem)) {}

Individual Breeder::construct(std::uint64_t seed, std::size_t index) const {
  constexpr unsigned kBlur = 8;
  return dispatch(problem_, scales_, index == 0 ? 0 : kBlur, Dice(seed, index));
}

Individual Breeder::breed(const Generation& generation, std::size_t index) const {
  return recombined_ ? recombine(generation, index) : cool(generation, index);
}

void Breeder::replace(std::vector<Individual>& members, std::span<Individual> children,
                      Stage stage) const {
  if (recombined_) {
    const std::size_t first = problem_.size() * tuning::kFirstDistance / 100;
    return keep_best_apart(members, children, 1 + first * (Stage::kEnd - stage.to) / Stage::kEnd);
  }
  std::ranges::move(children.subspan(1), members.begin() + 1);
  rank(members);
}

Individual Breeder::recombine(const Generation& generation, std::size_t index) const {
  const Individual& parent = generation.members[index];
  const Dice dice(generation.seed, index);
  Annealing plan = plan_for(generation, parent, dice.again());
  // The members end a cooling all alike, so the next starts by melting them.
  const Temperatures heats = temperatures(generation.members);
  plan.first_heat = generation.stage.from == 0
                        ? heats.melting()
                        : heats.at(0) - tuning::kWarm * Temperatures::kQuarter;
  plan.last_heat = heats.at(0) - tuning::kCold * Temperatures::kQuarter;
  const Individual* const mate = mate_of(generation, index, dice);
  if (mate == nullptr) return {problem_, annealed(parent, plan)};
  return {problem_,
          annealed({problem_, order_crossover(parent, *mate, dice.again().again())}, plan)};
}

Individual Breeder::cool(const Generation& generation, std::size_t index) const {
  const Individual& parent = parent_of(generation, index);
  const Dice dice(generation.seed, index);
  Annealing plan = plan_for(generation, parent, dice.again());
  const Individual* const mate = mate_of(generation, index, dice);
  if (mate == nullptr) return {problem_, annealed(parent, plan)};

  const Annealing mending{~plan.seed, plan.moves * tuning::kMending / 100, plan.first_heat,
                          plan.first_heat, plan.miss_rate};
  const Individual mixed = crossed(parent, *mate, mending);
  plan.moves -= mending.moves;
  return {problem_, annealed(mixed.score < parent.score ? mixed : parent, plan)};
}

Individual Breeder::crossed(const Individual& own, const Individual& mate, Annealing plan) const {
  const Cut cut = choose_cut(own, mate, scales_, Dice(plan.seed, 0).again());
  const Individual& head = cut.own_head ? own : mate;
  const Sequences& tail = (cut.own_head ? mate : own).sequences;
  const Individual child(problem_,
                         join(head.sequences, tail, head, cut.moment, tail, interchangeable_));

  const std::vector<Time> ends = sorted_ends(child);
  const auto at =
      static_cast<std::size_t>(std::ranges::lower_bound(ends, cut.moment) - ends.begin());
  const std::size_t reach = std::size_t{tuning::kMendingReach} * problem_.machines();
  if (at > reach) plan.from = ends[at - reach];
  if (at + reach < ends.size()) plan.until = ends[at + reach];
  return {problem_, annealed(child, plan)};
}

Individual Breeder::breed_in_stretches(const Generation& generation, std::size_t stretches,
                                       const ForEach& for_each) const {
  const Individual& parent = parent_of(generation, 1);
  const std::vector<Time> ends = sorted_ends(parent);
  // No move crosses a border, so the borders differ from one generation to the next.
  const std::size_t length = ends.size() / stretches;
  const std::size_t shift = Dice(generation.seed, 0).below(static_cast<unsigned>(length / 2));
  const auto border = [&](std::size_t k) { return ends[k * length - length / 4 + shift]; };
  std::vector<Sequences> results(stretches);
  for_each(stretches, [&](std::size_t k) {
    Annealing plan = plan_for(generation, parent, Dice(generation.seed, k + 1));
    if (k > 0) plan.from = border(k) + 1;
    if (k + 1 < stretches) plan.until = border(k + 1);
    results[k] = annealed(parent, plan);
  });
  for (std::size_t k = stretches - 1; k > 0; --k)
    results[k - 1] =
        join(results[k - 1], results[k], parent, border(k), parent.sequences, interchangeable_);
  return {problem_, std::move(results[0])};
}

Sequences Breeder::annealed(const Individual& start, const Annealing& plan) const {
  Sequences sequences = start.sequences;
  local_search_->anneal(sequences, start.ends, plan);
  return sequences;
}

Annealing Breeder::plan_for(const Generation& generation, const Individual& parent,
                            Dice dice) const {
  const auto [from, to] = generation.stage;
  const Temperatures heats = temperatures(generation.members);
  const bool misses = problem_.scoring().miss_in(parent.score) > 0;
  const unsigned doublings =
      (misses ? tuning::kMissDoublingsIfMissed : tuning::kMissDoublings) * to / Stage::kEnd;
  const Rate factor = Rate{tuning::kMissRate} << doublings;
  const Rate miss_rate = scales_.rate > scales_.most_miss_rate / factor ? scales_.most_miss_rate
                                                                        : scales_.rate * factor;
  return {dice.word(), static_cast<std::uint32_t>(moves_), heats.at(from), heats.at(to), miss_rate};
}

}  // namespace mega::search
