#include "backends/cpu/population.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "backends/cpu/common_due_date_model.hpp"
#include "backends/cpu/general_model.hpp"
#include "ga/fingerprint.hpp"

namespace mega::cpu {

template <class Model>
Population<Model>::Population(std::shared_ptr<const Model> model, const ga::PopulationSpec& spec,
                              unsigned threads)
    : spec_(spec),
      n_(model->row_length()),
      workers_(std::move(model), spec.ga.rules, threads),
      ranking_(spec.size, spec.ga.duplicates, workers_.model().fitness_factor(), threads),
      rows_(2 * n_ * spec.size + kPadding),
      starts_(2 * std::size_t{spec.size}),
      early_counts_(2 * std::size_t{spec.size}) {}

template <class Model>
double Population<Model>::bytes_each(std::size_t n) {
  return static_cast<double>(2 * ((n + 1) * sizeof(Gene) + sizeof(Time)) + RankedPool::kBytesEach);
}

template <class Model>
std::uint32_t Population<Model>::slice() const {
  return static_cast<std::uint32_t>(2 * (8'000'000 / (workers_.model().work_per_row() + 100)) *
                                    workers_.size());
}

template <class Model>
void Population<Model>::breed(std::uint32_t generation, ga::Range children) {
  const ga::Draws draws = spec_.draws(generation);
  workers_.parallel_for((children.count + 1) / 2, workers_.task_rows(),
                        [&](std::size_t first_pair, std::size_t end_pair, Engine& engine) {
                          const auto first = static_cast<std::uint32_t>(2 * first_pair);
                          const auto end =
                              std::min(static_cast<std::uint32_t>(2 * end_pair), children.count);
                          const ga::Range piece{children.first + first, end - first};
                          evaluations_ += generation == 0 ? make_random(draws, piece, engine)
                                                          : make_bred(draws, piece, engine);
                        });
}

template <class Model>
std::uint64_t Population<Model>::make_random(const ga::Draws& draws, ga::Range children,
                                             Engine& engine) {
  const auto done = [&](std::size_t child, const Score& score, unsigned /*evaluations*/) {
    store(child, engine.result(), score, engine.fingerprint());
  };
  for (std::uint32_t child = children.first; child < children.end(); ++child) {
    draws.shuffle(child, engine.result(), static_cast<std::uint32_t>(n_));
    Model::make_admissible(engine);
    Model::evaluate(engine, child, engine.result(), true, done);
  }
  Model::finish(engine, done);
  return children.count;
}

// The first pass only prefetches, so that the cache misses of all the roulette spins overlap.
template <class Model>
void Population<Model>::select_parents(const ga::Draws& draws, std::uint32_t first_pair,
                                       std::span<ParentPair> parents) {
  std::array<ga::Spins, kPairsAtOnce + 1> spins;
  for (std::uint32_t i = 0; i < parents.size(); ++i) {
    spins[i] = draws.spins(first_pair + i);
    ranking_.prefetch_spin(spins[i].first);
    ranking_.prefetch_spin(spins[i].second);
  }
  for (std::uint32_t i = 0; i < parents.size(); ++i) {
    parents[i] = {ranking_.spin(spins[i].first).slot, ranking_.spin(spins[i].second).slot};
    __builtin_prefetch(&early_counts_[parents[i].first]);
    // RowEngine::prefetch() steps through a row by cache lines from its start, and can miss the
    // last line. The children's slots are prefetched too, since a store that misses blocks later
    // ones.
    for (const std::uint32_t slot : {parents[i].first, parents[i].second})
      __builtin_prefetch(row(slot) + n_ - 1);
    for (const std::uint32_t child : {2 * (first_pair + i), 2 * (first_pair + i) + 1}) {
      const std::uint32_t slot = slot_of(child);
      __builtin_prefetch(row(slot) + n_ - 1);
      __builtin_prefetch(&starts_[slot]);
      __builtin_prefetch(&early_counts_[slot]);
    }
  }
}

template <class Model>
std::uint64_t Population<Model>::make_bred(const ga::Draws& draws, ga::Range children,
                                           Engine& engine) {
  const Model& model = workers_.model();
  std::uint64_t evaluations = 0;
  const auto done = [&](std::size_t child, const Score& score, unsigned count) {
    evaluations += count;
    store_if_fit(child, score, engine);
  };
  std::array<ParentPair, kPairsAtOnce + 1> parents;  // One more, to prefetch its rows.
  const std::uint32_t end_pair = (children.end() + 1) / 2;

  for (std::uint32_t base = children.first / 2; base < end_pair; base += kPairsAtOnce) {
    const std::uint32_t count = std::min(kPairsAtOnce, end_pair - base);
    select_parents(draws, base, std::span(parents).first(count + 1));
    for (std::uint32_t i = 0, child = 2 * base; i < count; ++i, child += 2) {
      const Gene* first = row(parents[i].first);
      const Gene* second = row(parents[i].second);
      const ga::Event event = draws.crossover(base + i);
      const std::uint32_t early = early_counts_[parents[i].first];

      engine.prefetch(row(parents[i + 1].first), row(parents[i + 1].second));
      model.breed(engine, {child, first, second, early, event, draws.mutation(child)}, done);
      if (child + 1 == children.end()) break;
      engine.prefetch(row(slot_of(child + 2)), row(slot_of(child + 3)));
      model.breed(engine, {child + 1, second, first, early, event, draws.mutation(child + 1)},
                  done);
    }
  }
  Model::finish(engine, done);
  return evaluations;
}

template <class Model>
void Population<Model>::store_if_fit(std::uint32_t child, const Score& score, Engine& engine) {
  if (score.cost <= ranking_.admission_cost() || spec_.readable_children) {
    store(child, engine.result(), score, engine.fingerprint());
  } else {
    ranking_.child(child) = {child, 0, score.cost};
  }
}

template <class Model>
void Population<Model>::store(std::uint32_t child, const Gene* genes, const Score& score,
                              std::uint32_t fingerprint) {
  const std::uint32_t slot = ranking_.child_slot(child);
  std::copy_n(genes, n_, row(slot));
  starts_[slot] = score.start;
  early_counts_[slot] = static_cast<Gene>(score.early);
  ranking_.child(child) = {child, fingerprint, score.cost};
}

template <class Model>
void Population<Model>::insert(std::uint32_t first, const ga::Batch& batch) {
  for (std::uint32_t i = 0; i < batch.size(); ++i) {
    const Score score{batch.costs[i], batch.starts[i], workers_.model().early_count(batch, i)};
    store(first + i, batch.row(i).data(), score, ga::fingerprint(batch.row(i)));
  }
}

template <class Model>
ga::Statistics Population<Model>::replace(std::uint32_t children) {
  ga::Statistics statistics = ranking_.replace(children, workers_.threads());
  statistics.evaluations = evaluations_.exchange(0);
  return statistics;
}

template <class Model>
ga::Batch Population<Model>::read(ga::Group group, ga::Range range) {
  ga::Batch batch(n_, range.count);
  for (std::uint32_t i = 0; i < range.count; ++i) {
    const std::uint32_t index = range.first + i;
    const bool member = group == ga::Group::kMembers;
    const std::uint32_t slot = member ? ranking_.member(index).slot : ranking_.child_slot(index);
    std::copy_n(row(slot), n_, batch.row(i).begin());
    batch.starts[i] = starts_[slot];
    batch.costs[i] = member ? ranking_.member(index).cost : ranking_.child(index).cost;
  }
  return batch;
}

template class Population<CommonDueDateModel>;
template class Population<GeneralModel<timing::IdenticalMachines<std::int32_t>>>;
template class Population<GeneralModel<timing::IdenticalMachines<std::int64_t>>>;
template class Population<GeneralModel<timing::Plant<std::int64_t>>>;

}  // namespace mega::cpu
