#include "backends/reference/population.hpp"

#include <algorithm>
#include <iterator>
#include <tuple>
#include <utility>

#include "backends/reference/evaluate.hpp"
#include "ga/fingerprint.hpp"

namespace mega::reference {

std::vector<JobIndex> cross(const std::vector<JobIndex>& keep, const std::vector<JobIndex>& donor,
                            ga::CutPoints cut) {
  std::vector<JobIndex> child = keep;
  std::vector<bool> received(keep.size());
  for (std::size_t i = cut.first; i <= cut.last; ++i) {
    child[i] = donor[i];
    received[donor[i]] = true;
  }
  std::size_t missing = cut.first;
  for (std::size_t i = 0; i < child.size(); ++i) {
    const bool outside = i < cut.first || i > cut.last;
    if (!outside || !received[child[i]]) continue;
    while (received[keep[missing]]) ++missing;
    child[i] = keep[missing++];
  }
  return child;
}

Population::Population(const Problem& problem, const ga::PopulationSpec& spec)
    : problem_(problem),
      spec_(spec),
      n_(static_cast<std::uint32_t>(problem.size())),
      children_(spec.size) {}

std::uint32_t Population::slice() const { return 2 * (100'000 / (n_ + 10)); }

void Population::breed(std::uint32_t generation, ga::Range children) {
  const ga::Draws draws = spec_.draws(generation);
  for (std::uint32_t child = children.first; child < children.end(); ++child) {
    store(child, generation == 0 ? random_child(draws, child) : bred_child(draws, child));
  }
}

Schedule Population::random_child(const ga::Draws& draws, std::uint32_t child) {
  Schedule schedule{.sequence = std::vector<JobIndex>(n_)};
  draws.shuffle(child, schedule.sequence.data(), n_);
  evaluate_counted(schedule);
  return schedule;
}

Schedule Population::bred_child(const ga::Draws& draws, std::uint32_t child) {
  const ga::Spins spins = draws.spins(child / 2);
  const Schedule first = draw_parent(spins.first);
  const Schedule second = draw_parent(spins.second);

  Schedule schedule = child % 2 == 0 ? first : second;
  if (const ga::Event crossover = draws.crossover(child / 2); crossover.happens) {
    const Schedule& donor = child % 2 == 0 ? second : first;
    const ga::CutPoints cut = crossover.positions(count_early(problem_, first), n_);
    schedule.sequence = cross(schedule.sequence, donor.sequence, cut);
  }
  evaluate_counted(schedule);

  if (const ga::Event mutation = draws.mutation(child); mutation.happens) {
    const ga::CutPoints at = mutation.positions(count_early(problem_, schedule), n_);
    std::swap(schedule.sequence[at.first], schedule.sequence[at.last]);
    evaluate_counted(schedule);
  }
  return schedule;
}

Schedule Population::draw_parent(std::uint64_t word) const {
  const std::uint64_t target = ga::multiply_high(word, wheel_.back());
  const auto slot = std::upper_bound(wheel_.begin(), wheel_.end(), target) - wheel_.begin();
  const Individual& parent = members_[static_cast<std::size_t>(slot)];
  return {{parent.genes.begin(), parent.genes.end()}, parent.start, parent.cost};
}

void Population::evaluate_counted(Schedule& schedule) {
  evaluate(problem_, spec_.ga.rules, schedule);
  ++evaluations_;
}

void Population::store(std::uint32_t child, const Schedule& schedule) {
  children_[child] = {{schedule.sequence.begin(), schedule.sequence.end()},
                      schedule.start,
                      schedule.cost,
                      ga::fingerprint<JobIndex>(schedule.sequence)};
}

void Population::insert(std::uint32_t first, const ga::Batch& batch) {
  for (std::uint32_t i = 0; i < batch.size(); ++i) {
    store(first + i, {{batch.row(i).begin(), batch.row(i).end()}, batch.starts[i], batch.costs[i]});
  }
}

ga::Statistics Population::replace(std::uint32_t children) {
  const auto key = [](const Individual& one) { return std::tie(one.cost, one.fingerprint); };
  const auto by_rank = [&key](const auto& a, const auto& b) { return key(a) < key(b); };

  std::move(children_.begin(), children_.begin() + children, std::back_inserter(members_));
  std::stable_sort(members_.begin(), members_.end(), by_rank);
  for (std::size_t i = 0; i < members_.size(); ++i) {
    members_[i].copy = i > 0 && key(members_[i]) == key(members_[i - 1]);
  }
  if (spec_.ga.duplicates == Duplicates::kLast) {
    std::stable_partition(members_.begin(), members_.end(), [](auto& one) { return !one.copy; });
  }
  members_.resize(std::min<std::size_t>(members_.size(), spec_.size));
  std::stable_sort(members_.begin(), members_.end(), by_rank);

  ga::Statistics statistics{};
  statistics.best = members_.front().cost;
  statistics.evaluations = std::exchange(evaluations_, 0);
  for (const Individual& member : members_) {
    statistics.sum = statistics.sum + ga::CostSum::of(member.cost);
    statistics.distinct += member.copy ? 0 : 1;
    ++statistics.size;
  }

  const ga::Fitness fitness(ga::due_date_factor(problem_), statistics.sum);
  wheel_.clear();
  std::uint64_t total = 0;
  for (const Individual& member : members_) wheel_.push_back(total += fitness(member.cost));
  return statistics;
}

ga::Batch Population::read(ga::Group group, ga::Range range) {
  const std::vector<Individual>& source = group == ga::Group::kMembers ? members_ : children_;
  ga::Batch batch(n_, range.count);
  for (std::uint32_t i = 0; i < range.count; ++i) {
    const Individual& one = source[range.first + i];
    std::copy(one.genes.begin(), one.genes.end(), batch.row(i).begin());
    batch.starts[i] = one.start;
    batch.costs[i] = one.cost;
  }
  return batch;
}

}  // namespace mega::reference
