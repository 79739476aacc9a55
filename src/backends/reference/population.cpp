#include "backends/reference/population.hpp"

#include <algorithm>
#include <iterator>
#include <tuple>
#include <utility>

#include "ga/fingerprint.hpp"

namespace mega::reference {

Population::Population(std::shared_ptr<const Model> model, const ga::PopulationSpec& spec)
    : model_(std::move(model)),
      spec_(spec),
      n_(static_cast<std::uint32_t>(model_->row_length())),
      children_(spec.size) {}

std::uint32_t Population::slice() const { return 2 * (100'000 / (n_ + 10)); }

void Population::breed(std::uint32_t generation, ga::Range children) {
  generation == 0 ? initialise(children) : reproduce(generation, children);
}

Parents Population::select_pair(const ga::Spins& spins) const {
  const auto spin = [&](std::uint64_t word) -> Schedule {
    const std::uint64_t target = multiply_high(word, wheel_.back());
    const auto slot = std::upper_bound(wheel_.begin(), wheel_.end(), target) - wheel_.begin();
    const Individual& parent = members_[static_cast<std::size_t>(slot)];
    return {{parent.genes.begin(), parent.genes.end()}, parent.start, parent.cost};
  };
  return {spin(spins.first), spin(spins.second)};
}

void Population::evaluate(Schedule& child) {
  model_->evaluate(spec_.ga.rules, child);
  ++evaluations_;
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

  const ga::Fitness fitness(model_->fitness_factor(), statistics.sum);
  wheel_.clear();
  std::uint64_t total = 0;
  for (const Individual& member : members_) wheel_.push_back(total += fitness(member.cost));
  return statistics;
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
