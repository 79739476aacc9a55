#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "backends/memetic/pool.hpp"
#include "ga/population.hpp"
#include "search/memetic/scheme.hpp"
#include "system/for_each.hpp"

namespace mega::memetic {

/// The stage of a generation, from 1 on.
using Stages = std::function<search::Stage(std::uint32_t generation)>;

/// One island of the memetic search. Its first member is the best schedule so far, and has no child
/// but itself. A migrant takes the worst place.
class Population final : public ga::Population {
 public:
  /// The pool has two slots for each member. The first members are constructed with `for_each`.
  Population(const GeneralProblem& problem, std::unique_ptr<Pool> pool, Stages stages,
             const ga::PopulationSpec& spec, ForEach for_each);

  [[nodiscard]] std::uint32_t slice() const override { return pool_->slice(); }
  void breed(std::uint32_t generation, ga::Range children) override;
  void insert(std::uint32_t first, const ga::Batch& batch) override;
  ga::Statistics replace(std::uint32_t children) override;
  [[nodiscard]] ga::Batch read(ga::Group group, ga::Range range) override;

 private:
  /// Members or children.
  struct Individuals {
    std::vector<Slot> slots;
    std::vector<Summary> summaries;
  };

  void put(std::uint32_t first, const std::vector<Sequences>& schedules);
  [[nodiscard]] std::vector<Cost> scores(std::uint32_t children) const;
  void free_slots_for_children();

  search::Scheme scheme_;
  std::unique_ptr<Pool> pool_;
  Stages stages_;
  ga::PopulationSpec spec_;
  ForEach for_each_;
  Individuals members_;
  Individuals children_;
  search::Stage stage_;      ///< The children's.
  std::uint64_t moves_ = 0;  ///< Since the last replacement.
};

}  // namespace mega::memetic
