#include "backends/memetic/population.hpp"

#include <algorithm>
#include <utility>

#include "search/memetic/dispatching.hpp"

namespace mega::memetic {
namespace {

/// When the first job starts. The paper's problem has no idle time, so there the jobs that cost
/// nothing early wait too.
Time start_of(const GeneralProblem& problem, const Sequences& schedule) {
  const search::Individual timed(problem, schedule);
  if (problem.features().within({})) {
    Time start = timed.ends[schedule[0].back()];
    for (const GeneralJob& job : problem.jobs()) start -= job.p;
    return start;
  }
  Time start = kCostLimit;
  for (std::uint32_t machine = 0; machine < schedule.size(); ++machine) {
    if (schedule[machine].empty()) continue;
    const JobIndex job = schedule[machine].front();
    start = std::min(start, timed.ends[job] - problem.duration(machine, job));
  }
  return start;
}

}  // namespace

Population::Population(const GeneralProblem& problem, std::unique_ptr<Pool> pool, Stages stages,
                       const ga::PopulationSpec& spec, ForEach for_each)
    : scheme_(problem),
      pool_(std::move(pool)),
      stages_(std::move(stages)),
      spec_(spec),
      for_each_(std::move(for_each)) {
  children_.summaries.resize(spec.size);
  free_slots_for_children();
}

void Population::breed(std::uint32_t generation, ga::Range children) {
  const std::uint64_t seed =
      search::Dice(search::Dice(spec_.seed, spec_.island).word(), generation).word();
  if (generation == 0) {
    std::vector<Sequences> schedules(children.count);
    for_each_(children.count, [&](std::size_t i) {
      schedules[i] =
          search::construct(scheme_.problem(), scheme_.scales(), seed, children.first + i)
              .sequences;
    });
    moves_ += children.count;
    return put(children.first, schedules);
  }

  stage_ = stages_(generation);
  if (children.first == 0) {
    children_.slots[0] = members_.slots[0];
    children_.summaries[0] = members_.summaries[0];
    children = {1, children.count - 1};
  }
  const std::vector<Cost> of_members = scores(0);
  std::vector<search::Recipe> recipes;
  for (std::uint32_t i = children.first; i < children.end(); ++i) {
    search::Recipe& recipe = recipes.emplace_back(
        scheme_.recipe({of_members, stage_, seed, spec_.ga.crossover_rate}, i));
    recipe.parent = members_.slots[recipe.parent];
    recipe.mate = members_.slots[recipe.mate];
  }
  std::ranges::copy(
      pool_->breed(std::span(children_.slots).subspan(children.first, children.count), recipes),
      children_.summaries.begin() + children.first);
  moves_ += std::uint64_t{children.count} * spec_.ga.stretches * scheme_.moves_per_child();
}

void Population::insert(std::uint32_t first, const ga::Batch& batch) {
  std::vector<Sequences> schedules(batch.size());
  for (std::uint32_t i = 0; i < batch.size(); ++i)
    schedules[i] = split_row(scheme_.problem(), batch.row(i));
  put(first, schedules);
}

void Population::put(std::uint32_t first, const std::vector<Sequences>& schedules) {
  std::ranges::copy(
      pool_->put(std::span(children_.slots).subspan(first, schedules.size()), schedules),
      children_.summaries.begin() + first);
}

std::vector<Cost> Population::scores(std::uint32_t children) const {
  std::vector<Cost> all;
  all.reserve(members_.summaries.size() + children);
  for (const Summary& member : members_.summaries) all.push_back(member.score);
  for (std::uint32_t i = 0; i < children; ++i) all.push_back(children_.summaries[i].score);
  return all;
}

ga::Statistics Population::replace(std::uint32_t children) {
  const auto members = static_cast<unsigned>(members_.slots.size());
  const std::vector<Cost> of_all = scores(children);
  Individuals all = std::exchange(members_, {});
  all.slots.insert(all.slots.end(), children_.slots.begin(), children_.slots.end());
  all.summaries.insert(all.summaries.end(), children_.summaries.begin(), children_.summaries.end());
  search::Distance measured;
  const auto distance = [&](unsigned one, unsigned other) {
    if (!measured) measured = pool_->distances(all.slots);
    return measured(one, other);
  };

  ga::Statistics statistics{kCostLimit, {}, std::exchange(moves_, 0), 0, 0};
  for (const unsigned survivor : scheme_.survivors(of_all, members, stage_, distance)) {
    const Summary& summary = all.summaries[survivor];
    const bool is_copy = statistics.size++ > 0 && members_.summaries.back() == summary;
    statistics.best = std::min(statistics.best, summary.score);
    statistics.sum = statistics.sum + ga::CostSum::of(summary.score);
    statistics.distinct += is_copy ? 0 : 1;
    members_.slots.push_back(all.slots[survivor]);
    members_.summaries.push_back(summary);
  }
  free_slots_for_children();
  return statistics;
}

void Population::free_slots_for_children() {
  std::vector<bool> taken(2 * std::size_t{spec_.size});
  for (const Slot slot : members_.slots) taken[slot] = true;
  children_.slots.clear();
  for (Slot slot = 0; children_.slots.size() < spec_.size; ++slot) {
    if (!taken[slot]) children_.slots.push_back(slot);
  }
}

ga::Batch Population::read(ga::Group group, ga::Range range) {
  const GeneralProblem& problem = scheme_.problem();
  const Individuals& from = group == ga::Group::kMembers ? members_ : children_;
  const std::vector<Sequences> schedules =
      pool_->get(std::span(from.slots).subspan(range.first, range.count));
  ga::Batch batch(problem.row_length(), range.count);
  for (std::uint32_t i = 0; i < range.count; ++i) {
    std::ranges::copy(row_of(problem, schedules[i]), batch.row(i).begin());
    batch.starts[i] = start_of(problem, schedules[i]);
    batch.costs[i] = from.summaries[range.first + i].score;
  }
  return batch;
}

}  // namespace mega::memetic
