#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <memory>
#include <span>

#include "backends/cpu/ranked_pool.hpp"
#include "backends/cpu/scalar_passes.hpp"
#include "backends/cpu/worker_pool.hpp"
#include "ga/population.hpp"
#include "system/pages.hpp"

namespace mega::cpu {

/// Parents and children share one pool of rows. A child is built and evaluated in its thread's L1
/// cache, and written once, to the row of an individual that did not survive.
template <class Model>
class Population final : public ga::Population {
 public:
  Population(std::shared_ptr<const Model> model, const ga::PopulationSpec& spec, unsigned threads);

  static double bytes_each(std::size_t n);

  [[nodiscard]] std::uint32_t slice() const override;
  void breed(std::uint32_t generation, ga::Range children) override;
  void insert(std::uint32_t first, const ga::Batch& batch) override;
  ga::Statistics replace(std::uint32_t children) override;
  [[nodiscard]] ga::Batch read(ga::Group group, ga::Range range) override;

 private:
  using Engine = typename Model::Engine;
  static constexpr std::uint32_t kPairsAtOnce = 32;

  /// The rows of two parents.
  struct ParentPair {
    std::uint32_t first;
    std::uint32_t second;
  };

  [[nodiscard]] Gene* row(std::uint32_t slot) { return &rows_[slot * n_]; }
  /// The row that a child goes to. Prefetching may ask past the end, and gets the last child's.
  [[nodiscard]] std::uint32_t slot_of(std::uint32_t child) const {
    return ranking_.child_slot(std::min(child, spec_.size - 1));
  }
  void select_parents(const ga::Draws& draws, std::uint32_t first_pair,
                      std::span<ParentPair> parents);
  // These two return how many evaluations they made.
  std::uint64_t make_random(const ga::Draws& draws, ga::Range children, Engine& engine);
  std::uint64_t make_bred(const ga::Draws& draws, ga::Range children, Engine& engine);
  /// Stores the engine's result if it may survive.
  void store_if_fit(std::uint32_t child, const Score& score, Engine& engine);
  void store(std::uint32_t child, const Gene* genes, const Score& score, std::uint32_t fingerprint);

  ga::PopulationSpec spec_;
  std::size_t n_;
  WorkerPool<Model> workers_;
  RankedPool ranking_;
  Pages<Gene> rows_;
  Pages<Time> starts_;
  Pages<Gene> early_counts_;
  std::atomic<std::uint64_t> evaluations_ = 0;
};

}  // namespace mega::cpu
