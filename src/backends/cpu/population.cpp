#include "backends/cpu/population.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "ga/fingerprint.hpp"

namespace mega::cpu {

Population::Population(std::shared_ptr<const Tables> tables, const ga::PopulationSpec& spec,
                       unsigned threads)
    : spec_(spec),
      n_(tables->n),
      workers_(std::move(tables), spec.ga.rules, threads),
      ranking_(spec.size, spec.ga.duplicates, ga::due_date_factor(workers_.tables().problem),
               threads),
      rows_(2 * n_ * spec.size + kPadding),
      starts_(2 * std::size_t{spec.size}),
      early_counts_(2 * std::size_t{spec.size}) {}

double Population::bytes_each(std::size_t n) {
  return static_cast<double>(2 * ((n + 1) * sizeof(Gene) + sizeof(Time)) + RankedPool::kBytesEach);
}

std::uint32_t Population::slice() const {
  return static_cast<std::uint32_t>(2 * (8'000'000 / (n_ + 100)) * workers_.size());
}

void Population::breed(std::uint32_t generation, ga::Range children) {
  const ga::Draws draws = spec_.draws(generation);
  workers_.parallel_for((children.count + 1) / 2, task_rows(n_),
                        [&](std::size_t first_pair, std::size_t end_pair, RowEngine& engine) {
                          const auto first = static_cast<std::uint32_t>(2 * first_pair);
                          const auto end =
                              std::min(static_cast<std::uint32_t>(2 * end_pair), children.count);
                          const ga::Range piece{children.first + first, end - first};
                          evaluations_ += generation == 0 ? make_random(draws, piece, engine)
                                                          : make_bred(draws, piece, engine);
                        });
}

std::uint64_t Population::make_random(const ga::Draws& draws, ga::Range children,
                                      RowEngine& engine) {
  for (std::uint32_t child = children.first; child < children.end(); ++child) {
    draws.shuffle(child, engine.result(), static_cast<std::uint32_t>(n_));
    const Score score = engine.evaluate(engine.result());
    store(child, engine.result(), score, engine.fingerprint());
  }
  return children.count;
}

// The first pass only prefetches, so that the cache misses of all the roulette spins overlap.
void Population::select_parents(const ga::Draws& draws, std::uint32_t first_pair,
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

std::uint64_t Population::make_bred(const ga::Draws& draws, ga::Range children, RowEngine& engine) {
  const auto n = static_cast<std::uint32_t>(n_);
  std::uint64_t evaluations = 0;
  std::array<ParentPair, kPairsAtOnce + 1> parents;  // One more, to prefetch its rows.
  const std::uint32_t end_pair = (children.end() + 1) / 2;

  for (std::uint32_t base = children.first / 2; base < end_pair; base += kPairsAtOnce) {
    const std::uint32_t count = std::min(kPairsAtOnce, end_pair - base);
    select_parents(draws, base, std::span(parents).first(count + 1));
    for (std::uint32_t i = 0, child = 2 * base; i < count; ++i, child += 2) {
      const Gene* first = row(parents[i].first);
      const Gene* second = row(parents[i].second);
      const ga::Event event = draws.crossover(base + i);
      const ga::CutPoints cut = event.positions(early_counts_[parents[i].first], n);

      engine.prefetch(row(parents[i + 1].first), row(parents[i + 1].second));
      evaluations += evaluate_and_mutate(
          draws, child, event.happens ? engine.crossover(first, second, cut) : first, engine);
      if (child + 1 == children.end()) break;
      engine.prefetch(row(slot_of(child + 2)), row(slot_of(child + 3)));
      evaluations += evaluate_and_mutate(
          draws, child + 1, event.happens ? engine.crossover(second, first, cut) : second, engine);
    }
  }
  return evaluations;
}

std::uint32_t Population::evaluate_and_mutate(const ga::Draws& draws, std::uint32_t child,
                                              const Gene* genes, RowEngine& engine) {
  const ga::Event mutation = draws.mutation(child);
  Score score = engine.evaluate(genes);
  if (mutation.happens) {
    const ga::CutPoints at = mutation.positions(score.early, static_cast<std::uint32_t>(n_));
    std::swap(engine.result()[at.first], engine.result()[at.last]);
    score = engine.evaluate(engine.result());
  }
  if (score.cost <= ranking_.admission_cost() || spec_.readable_children) {
    store(child, engine.result(), score, engine.fingerprint());
  } else {
    ranking_.child(child) = {child, 0, score.cost};
  }
  return mutation.happens ? 2 : 1;
}

void Population::store(std::uint32_t child, const Gene* genes, const Score& score,
                       std::uint32_t fingerprint) {
  const std::uint32_t slot = ranking_.child_slot(child);
  std::copy_n(genes, n_, row(slot));
  starts_[slot] = score.start;
  early_counts_[slot] = static_cast<Gene>(score.early);
  ranking_.child(child) = {child, fingerprint, score.cost};
}

void Population::insert(std::uint32_t first, const ga::Batch& batch) {
  for (std::uint32_t i = 0; i < batch.size(); ++i) {
    const Score score{batch.costs[i], batch.starts[i],
                      ga::early_count(workers_.tables().problem, batch, i)};
    store(first + i, batch.row(i).data(), score, ga::fingerprint(batch.row(i)));
  }
}

ga::Statistics Population::replace(std::uint32_t children) {
  ga::Statistics statistics = ranking_.replace(children, workers_);
  statistics.evaluations = evaluations_.exchange(0);
  return statistics;
}

ga::Batch Population::read(ga::Group group, ga::Range range) {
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

}  // namespace mega::cpu
