#include "backends/cpu/population.hpp"

#include <algorithm>
#include <utility>

#include "ga/fingerprint.hpp"

namespace mega::cpu {

Population::Population(std::shared_ptr<const Tables> tables, const ga::PopulationSpec& spec,
                       unsigned threads)
    : spec_(spec),
      n_(tables->n),
      crew_(std::move(tables), spec.ga.rules, threads),
      ladder_(spec.size, spec.ga.duplicates, ga::due_date_factor(crew_.tables().problem), threads),
      rows_(2 * n_ * spec.size + kPadding),
      starts_(2 * std::size_t{spec.size}),
      early_counts_(2 * std::size_t{spec.size}) {}

double Population::bytes_each(std::size_t n) {
  return static_cast<double>(2 * ((n + 1) * sizeof(Gene) + sizeof(Time)) + Ladder::kBytesEach);
}

std::uint32_t Population::slice() const {
  return static_cast<std::uint32_t>(2 * (8'000'000 / (n_ + 100)) * crew_.size());
}

void Population::breed(std::uint32_t generation, ga::Range children) {
  const ga::Draws draws = spec_.draws(generation);
  crew_.share((children.count + 1) / 2, task_rows(n_),
              [&](std::size_t first_pair, std::size_t end_pair, RowEngine& engine) {
                const auto first = static_cast<std::uint32_t>(2 * first_pair);
                const auto end = std::min(static_cast<std::uint32_t>(2 * end_pair), children.count);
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

Population::Couple Population::draw_couple(const ga::Draws& draws, std::uint32_t pair) {
  const ga::Spins spins = draws.spins(pair);
  const Couple couple{ladder_.spin(spins.first).slot, ladder_.spin(spins.second).slot};
  __builtin_prefetch(&early_counts_[couple.first]);
  return couple;
}

std::uint64_t Population::make_bred(const ga::Draws& draws, ga::Range children, RowEngine& engine) {
  const auto n = static_cast<std::uint32_t>(n_);
  const Cost admission = spec_.readable_children ? kCostLimit : ladder_.admission_cost();
  std::uint64_t evaluations = children.count;
  Couple next = draw_couple(draws, children.first / 2);

  for (std::uint32_t pair = children.first / 2; 2 * pair < children.end(); ++pair) {
    // Drawn one pair ahead, so that the parents arrive from memory while this pair is bred.
    Couple couple = std::exchange(next, draw_couple(draws, pair + 1));
    const ga::Event crossover = draws.crossover(pair);
    const ga::Positions cut = crossover.positions(early_counts_[couple.first], n);

    engine.expect(row(next.first), row(next.second));
    for (std::uint32_t child = 2 * pair; child < std::min(2 * pair + 2, children.end()); ++child) {
      const Gene* keep = row(couple.first);
      Score score =
          engine.evaluate(crossover.happens ? engine.cross(keep, row(couple.second), cut) : keep);
      if (const ga::Event mutation = draws.mutation(child); mutation.happens) {
        const ga::Positions at = mutation.positions(score.early, n);
        std::swap(engine.result()[at.first], engine.result()[at.last]);
        score = engine.evaluate(engine.result());
        ++evaluations;
      }
      if (score.cost <= admission) {
        store(child, engine.result(), score, engine.fingerprint());
      } else {
        ladder_.child(child) = {child, 0, score.cost};
      }
      std::swap(couple.first, couple.second);
      engine.expect(child_row(child + 2), child_row(child + 3));
    }
  }
  return evaluations;
}

void Population::store(std::uint32_t child, const Gene* genes, const Score& score,
                       std::uint32_t fingerprint) {
  const std::uint32_t slot = ladder_.child_slot(child);
  std::copy_n(genes, n_, row(slot));
  starts_[slot] = score.start;
  early_counts_[slot] = static_cast<Gene>(score.early);
  ladder_.child(child) = {child, fingerprint, score.cost};
}

void Population::adopt(std::uint32_t first, const ga::Batch& batch) {
  for (std::uint32_t i = 0; i < batch.size(); ++i) {
    const Score score{batch.costs[i], batch.starts[i],
                      ga::early_count(crew_.tables().problem, batch, i)};
    store(first + i, batch.row(i).data(), score, ga::fingerprint(batch.row(i)));
  }
}

ga::Statistics Population::replace(std::uint32_t children) {
  ga::Statistics statistics = ladder_.replace(children, crew_);
  statistics.evaluations = evaluations_.exchange(0);
  return statistics;
}

ga::Batch Population::read(ga::Group group, ga::Range range) {
  ga::Batch batch(n_, range.count);
  for (std::uint32_t i = 0; i < range.count; ++i) {
    const std::uint32_t index = range.first + i;
    const bool member = group == ga::Group::kMembers;
    const std::uint32_t slot = member ? ladder_.member(index).slot : ladder_.child_slot(index);
    std::copy_n(row(slot), n_, batch.row(i).begin());
    batch.starts[i] = starts_[slot];
    batch.costs[i] = member ? ladder_.member(index).cost : ladder_.child(index).cost;
  }
  return batch;
}

}  // namespace mega::cpu
